/** Ajv's code for the schemas of recipes, which scripts/compile-validators.ts writes. */
import type { ValidateFunction } from 'ajv';

export declare const validateRecipe: ValidateFunction;
export declare const validateConfig: ValidateFunction;
export declare const validateV1Recipe: ValidateFunction;
export declare const validateV1Nested: ValidateFunction;
export declare const validateV1Options: ValidateFunction;
export declare const validateV1Ingredient: ValidateFunction;
export declare const validateNode: ValidateFunction;
