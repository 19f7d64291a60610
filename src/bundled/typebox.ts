export { type Static, type TOptional, type TSchema, type TUnsafe, Type } from 'typebox';
