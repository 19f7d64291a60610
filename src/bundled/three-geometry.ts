export {
  BoxGeometry,
  BufferAttribute,
  BufferGeometry,
  CapsuleGeometry,
  Color,
  CylinderGeometry,
  IcosahedronGeometry,
  Quaternion,
  SRGBColorSpace,
} from 'three';
export { mergeGeometries, mergeVertices } from 'three/addons/utils/BufferGeometryUtils.js';
