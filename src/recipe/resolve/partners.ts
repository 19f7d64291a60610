import { unit } from '../../geometry/vector.js';
import { suggester } from '../../input/suggest.js';
import type { Member, Partner } from '../plan.js';
import type { Listing } from './composition.js';
import type { Spec } from './inherit.js';

const DEFAULT_WEIGHT = 0.2;

/** Finds the ingredients that partner names stand for. */
export class Partners {
  private readonly listings: Listing[];
  private readonly objects: Set<string>;
  private readonly byName = new Map<string, number[]>();
  private readonly suggest = suggester(() => this.byName.keys());

  constructor(listings: Listing[], objects: string[]) {
    this.listings = listings;
    this.objects = new Set(objects);
    for (const [index, { name, id, object, spec, isCompartment, share }] of listings.entries()) {
      if (isCompartment || share) continue;
      for (const alias of new Set([name, id, object, spec.fields.name])) {
        if (alias !== undefined && !this.byName.get(alias)?.push(index)) this.byName.set(alias, [index]);
      }
    }
  }

  /** Its own partners, in their order. */
  named(spec: Spec): Partner[] {
    const { partners } = spec.fields;
    return (Array.isArray(partners) ? partners : []).flatMap(
      ({ name, position, weight, binding_probability }, index) => {
        const members = this.find(name, spec, `partners/${index}/name`);
        if (members.length === 0) return [];
        const side = unit(position);
        return [
          {
            members,
            side,
            probability: binding_probability ?? 1,
            weight: weight ?? this.weightOf(members[0]),
          },
        ];
      },
    );
  }

  /** The attractors that are not among its partners already, nor excluded. */
  attractors(spec: Spec, named: Partner[]): Partner[] {
    const taken = new Set([
      ...named.flatMap(({ members }) => members),
      ...(this.exclusion(spec)?.members ?? []),
    ]);
    const probability = spec.fields.attractor_probability ?? named[0]?.probability ?? 1;
    return this.listings.flatMap(({ spec: other, isCompartment, share }, index) =>
      other.fields.is_attractor && !isCompartment && !share && !taken.has(index)
        ? [{ members: [index], probability, weight: this.weightOf(index) }]
        : [],
    );
  }

  exclusion(spec: Spec): Member['exclusion'] {
    const { excluded_partners: names = [], probability_repelled: probability = 1 } = spec.fields;
    const members = [
      ...new Set(names.flatMap((name, index) => this.find(name, spec, `excluded_partners/${index}`))),
    ];
    return members.length > 0 && probability > 0 ? { members, probability } : undefined;
  }

  private weightOf(index: number): number {
    return this.listings[index].spec.fields.weight ?? DEFAULT_WEIGHT;
  }

  private find(name: string, spec: Spec, field: string): number[] {
    const members = this.byName.get(name);
    if (members) return members;
    if (this.objects.has(name)) spec.warn(field, `No effect: "${name}" is not packed as an ingredient.`);
    else spec.error(field, `There is no ingredient "${name}".${this.suggest(name)}`);
    return [];
  }
}
