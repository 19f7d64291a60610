/** A packing broke a guarantee, which is a bug in the engine. */
export class VerificationError extends Error {
  override readonly name = 'VerificationError';
}
