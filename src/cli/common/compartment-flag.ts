import { InvalidArgumentError } from 'commander';

export interface CompartmentFlag {
  name: string;
  /** A null takes away the config's other kind of shape. */
  settings: { radius?: number | null; mesh?: string | null; lipids?: boolean };
}

/** Reads `vesicle=300`, `cell=cell.obj`, `vesicle=300,lipids` or `vesicle=lipids`. */
export function compartmentFlag(text: string, earlier: CompartmentFlag[] = []): CompartmentFlag[] {
  const [, name, shape, lipids] = /^([^=]+)=(.*?)((?:(?<==)|,)lipids)?$/.exec(text) ?? [];
  const isMesh = /\.[a-z]\w*$/i.test(shape ?? '');
  if (!(isMesh || Number(shape) > 0 || (shape === '' && lipids)))
    throw new InvalidArgumentError(
      'Expected a name and a radius or a mesh file, as in vesicle=300 or cell=cell.obj,lipids.',
    );
  const settings = {
    ...(shape && (isMesh ? { mesh: shape, radius: null } : { radius: Number(shape), mesh: null })),
    ...(lipids && { lipids: true }),
  };
  return [...earlier, { name, settings }];
}
