export { decode as decodeColumn } from 'molstar/lib/mol-io/common/binary-cif/decoder.js';
export type {
  EncodedCategory,
  EncodedData,
  EncodedFile,
} from 'molstar/lib/mol-io/common/binary-cif/encoding.js';
export { decodeMsgPack } from 'molstar/lib/mol-io/common/msgpack/decode.js';
