import { OrthographicCamera, Sphere, Vector2, Vector3 } from 'three';
import { boundsOf, type Model, visitBalls } from './model.js';

const OBLIQUE = new Vector3(0.5, 0.3, 1).normalize();
const MARGIN = 1.1;

export class Camera extends OrthographicCamera {
  /** The distances between which haze thickens. */
  readonly haze = new Vector2();
  /** The length of a CSS pixel. */
  pixelSize = 1;
  /** Half the width and height that must stay in view at zoom 1. */
  private readonly framed = new Vector2(1, 1);

  /** Takes in the model's subject, and returns the point that it looks at. */
  frame({ subject, box, flatAxis }: Model): Vector3 {
    const { framed } = this;
    const { center, radius } = (boundsOf(subject) ?? box).getBoundingSphere(new Sphere());
    const direction = flatAxis === undefined ? OBLIQUE : new Vector3().setComponent(flatAxis, 1);
    this.position.copy(center).addScaledVector(direction, radius || 1);
    this.zoom = 1;
    this.lookAt(center);
    this.updateMatrixWorld();
    framed.set(0, 0);
    const m = this.matrixWorldInverse.elements;
    visitBalls(subject, (x, y, z, reach) => {
      framed.x = Math.max(framed.x, Math.abs(m[0] * x + m[4] * y + m[8] * z + m[12]) + reach);
      framed.y = Math.max(framed.y, Math.abs(m[1] * x + m[5] * y + m[9] * z + m[13]) + reach);
    });
    if (framed.y === 0) framed.setScalar(radius || 1);
    return center;
  }

  /** To a canvas of this many CSS pixels, and to the model's depth. */
  fit({ bounds, box }: Model, width: number, height: number): void {
    const { framed } = this;
    const halfPixel = MARGIN * Math.max(framed.x / width, framed.y / height);
    const [right, top] = [halfPixel * width, halfPixel * height];
    this.updateMatrixWorld();
    const all = bounds
      .clone()
      .union(box)
      .getBoundingSphere(new Sphere())
      .applyMatrix4(this.matrixWorldInverse);
    const [near, far] = [-1.01, 1.01].map((side) => side * (all.radius || 1) - all.center.z);
    Object.assign(this, { left: -right, right, top, bottom: -top, near, far }).updateProjectionMatrix();
    const middle = -bounds.getCenter(new Vector3()).applyMatrix4(this.matrixWorldInverse).z;
    this.haze.set(middle, middle + framed.length());
    this.pixelSize = (2 * halfPixel) / this.zoom;
  }
}
