import { baseName, isStructureName } from './location.js';

/** To end a message with, if a structure file was given where something else belongs. */
export function structureHint(given: unknown): string {
  return typeof given === 'string' && isStructureName(given) ? ` ${howToPackStructure(baseName(given))}` : '';
}

export function howToPackStructure(name: string): string {
  return `To pack a structure, write the object as {"type": "structure", "representations": {"atomic": {"name": "${name}"}}}.`;
}
