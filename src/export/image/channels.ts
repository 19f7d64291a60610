import type { Vec3 } from '../../geometry/vector.js';
import type { PackedMember, Packing } from '../../packing/result.js';
import { outputName, placedMembers, regionName } from '../bodies.js';
import type { FormatOptions } from '../options.js';

export interface Channel {
  name: string;
  color: Vec3;
  members: PackedMember[];
}

/** Compartments first, each on its own. A region has the colour of its first ingredient. */
export function channelsOf(packing: Packing, kind: FormatOptions['channels']): Channel[] {
  const channels = new Map<PackedMember | string, Channel>();
  for (const member of placedMembers(packing)) {
    const { isCompartment, host, region, color } = member;
    const isAlone = isCompartment || kind !== 'regions';
    const key = isAlone ? member : `${host} ${region}`;
    const channel = channels.get(key) ?? {
      name: isAlone ? outputName(packing, member) : regionName(packing, member),
      color,
      members: [],
    };
    channel.members.push(member);
    channels.set(key, channel);
  }
  return [...channels.values()];
}
