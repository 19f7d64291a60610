/** A file in memory. */
export interface NamedFile {
  /** With any folders. */
  name: string;
  bytes: Uint8Array;
}

/** The same memory as a plain Uint8Array, which a bundle can hold. */
export function plainBytes({ buffer, byteOffset, length }: Uint8Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, length);
}
