/** The library exports these as they are: add to them, never change them. */
import type { Fault } from '../../input/fault.js';

/** Over all replicates. */
export interface PackProgress {
  stage: string;
  /** From 0 to 1. */
  fraction: number;
  placed: number;
  requested: number;
}

/** One object in one region, and how many copies the recipe asks for. */
export interface Count {
  name: string;
  object: string;
  type: string;
  /** The composition key of what holds it; the root's for the exterior. */
  compartment: string;
  region: string;
  requested: number;
}

export interface Validation {
  valid: boolean;
  errors: Fault[];
  warnings: Fault[];
  compartments: Count[];
  ingredients: Count[];
}
