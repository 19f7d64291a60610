// All of these assume an orthographic camera: every ray runs along -z, and depth is linear.

/** `paint` is a colour and the strength of the outline. `identity` is the member, and the low byte of the copy. */
const BODY_FRAGMENT = /* glsl */ `
  flat in vec4 ownPaint;
  flat in vec4 ownIdentity;
  layout(location = 0) out vec4 outColour;
  layout(location = 1) out vec4 outIdentity;
  void shade(vec3 normal, float relief) {
    const vec3 light = normalize(vec3(-0.4, 0.55, 0.75));
    float facing = 0.5 + 0.5 * dot(normal, light);
    float gloss = pow(max(dot(normal, normalize(light + vec3(0.0, 0.0, 1.0))), 0.0), 28.0);
    vec3 lit = ownPaint.rgb * (0.5 + 0.58 * facing * facing) + 0.1 * gloss;
    outColour = vec4(mix(ownPaint.rgb, lit, relief), ownPaint.a);
    outIdentity = ownIdentity;
  }`;

const BALL_VERTEX = /* glsl */ `
  uniform vec2 resolution;
  uniform float pixelRatio;
  in vec4 ball;
  in vec4 paint;
  in vec4 identity;
  flat out vec4 ownPaint;
  flat out vec4 ownIdentity;
  /** Its centre and radius in pixels. */
  flat out vec3 disc;
  flat out vec3 depthBulgeRelief;
  vec4 project() {
    vec4 centre = projectionMatrix * (modelViewMatrix * vec4(ball.xyz, 1.0));
    disc = 0.5 * vec3((centre.xy + 1.0) * resolution, ball.w * projectionMatrix[1][1] * resolution.y);
    // Small balls are shaded flatter, or a molecule would be all speckle.
    float relief = mix(0.45, 1.0, smoothstep(1.0, 7.0, disc.z / pixelRatio));
    depthBulgeRelief = vec3(0.5 * (centre.z + 1.0), 0.5 * ball.w * projectionMatrix[2][2], relief);
    ownPaint = paint;
    ownIdentity = identity;
    return centre;
  }`;

/** Each pixel finds the true surface. */
const BALL_FRAGMENT = /* glsl */ `${BODY_FRAGMENT}
  flat in vec3 disc;
  flat in vec3 depthBulgeRelief;
  void main() {
    vec2 across = (gl_FragCoord.xy - disc.xy) / disc.z;
    float squared = 1.0 - dot(across, across);
    if (squared < 0.0) discard;
    float height = sqrt(squared);
    gl_FragDepth = depthBulgeRelief.x + height * depthBulgeRelief.y;
    shade(vec3(across, height), depthBulgeRelief.z);
  }`;

export const BALL_POINTS = {
  vertexShader: /* glsl */ `${BALL_VERTEX}
    void main() {
      vec4 centre = project();
      // A point whose centre is off screen would vanish whole, so one that reaches in is moved in.
      bool reachesIn = all(lessThan(abs(centre.xy), 1.0 + 2.0 * disc.z / resolution));
      gl_Position = vec4(reachesIn ? clamp(centre.xy, -0.9999, 0.9999) : vec2(9.0), centre.zw);
      gl_PointSize = 2.0 * disc.z;
    }`,
  fragmentShader: BALL_FRAGMENT,
};

export const BALL_SQUARES = {
  vertexShader: /* glsl */ `${BALL_VERTEX}
    void main() {
      gl_Position = project();
      gl_Position.xy += 2.0 * disc.z * position.xy / resolution;
    }`,
  fragmentShader: BALL_FRAGMENT,
};

/** A body is kept or cut whole, by its middle, so that the cut shows shapes and not hollow shells. */
export const SOLID = {
  vertexShader: /* glsl */ `
    uniform vec4 cut;
    uniform vec3 middle;
    uniform vec4 paint;
    uniform vec3 member;
    uniform bool isFibre;
    flat out vec4 ownPaint;
    flat out vec4 ownIdentity;
    out vec3 turned;
    void main() {
      ownPaint = paint;
      ownIdentity = vec4(member, isFibre ? 0.0 : float(gl_InstanceID & 255) / 255.0);
      turned = normalMatrix * mat3(instanceMatrix) * normal;
      bool isCut = dot(cut, instanceMatrix * vec4(middle, 1.0)) > 0.0;
      vec4 seen = modelViewMatrix * instanceMatrix * vec4(position, 1.0);
      gl_Position = isCut ? vec4(2.0, 2.0, 2.0, 1.0) : projectionMatrix * seen;
    }`,
  fragmentShader: /* glsl */ `${BODY_FRAGMENT}
    in vec3 turned;
    void main() {
      shade(normalize(gl_FrontFacing ? turned : -turned), 1.0);
    }`,
};

/** Clear face on and dense at a glancing angle, like a bubble, with a line where the plane cuts it. */
export const MEMBRANE = {
  vertexShader: /* glsl */ `
    uniform vec4 cut;
    out vec3 turned;
    out float beyondCut;
    void main() {
      vec4 placed = instanceMatrix * vec4(position, 1.0);
      turned = normalMatrix * mat3(instanceMatrix) * normal;
      beyondCut = dot(cut, placed);
      gl_Position = projectionMatrix * modelViewMatrix * placed;
    }`,
  fragmentShader: /* glsl */ `
    uniform vec4 paint;
    uniform float pixelRatio;
    in vec3 turned;
    in float beyondCut;
    out vec4 outColour;
    void main() {
      float pixelsFromCut = -beyondCut / max(fwidth(beyondCut) * pixelRatio, 1e-20);
      if (beyondCut > 0.0) discard;
      float glancing = pow(1.0 - min(abs(normalize(turned).z), 1.0), 2.5);
      float rim = 1.0 - smoothstep(1.5, 2.5, pixelsFromCut);
      float opacity = (gl_FrontFacing ? 0.1 : 0.2) + 0.5 * glancing;
      outColour = vec4(paint.rgb * (1.0 - 0.15 * max(glancing, rim)), max(opacity, rim));
    }`,
};
