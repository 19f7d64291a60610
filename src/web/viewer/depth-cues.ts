/** A pass over the drawn bodies: screen-space ambient occlusion, outlines, and haze with distance. */
export const DEPTH_CUES = {
  vertexShader: /* glsl */ `
    out vec2 place;
    void main() {
      place = uv;
      gl_Position = vec4(position.xy, 0.0, 1.0);
    }`,
  fragmentShader: /* glsl */ `
    uniform sampler2D colours;
    uniform sampler2D identities;
    uniform sampler2D depths;
    uniform bool hasOutlines;
    /** The view's width, height and depth, in the recipe's lengths. */
    uniform vec3 extent;
    /** The length of a CSS pixel. */
    uniform float pixelSize;
    uniform int taps;
    /** The depths at which haze starts and is thickest. */
    uniform vec2 haze;
    in vec2 place;
    out vec4 outColour;

    float riseAt(vec2 offset, float depth) {
      return (depth - textureLod(depths, place + offset / extent.xy, 0.0).r) * extent.z;
    }

    /** How much of the sky is hidden, sampled on a spiral that is densest nearby. */
    float occlusion(float depth) {
      float reach = 0.09 * min(extent.x, extent.y);
      float noise = fract(52.9829 * fract(dot(gl_FragCoord.xy, vec2(0.06711, 0.00584))));
      float total = 0.0;
      for (int tap = 0; tap < taps; tap++) {
        float along = (float(tap) + noise) / float(taps);
        float away = mix(2.0 * pixelSize, reach, along * along);
        float angle = 2.39996 * float(tap) + 6.28319 * noise;
        float rise = max(riseAt(away * vec2(cos(angle), sin(angle)), depth), 0.0);
        total += rise / length(vec2(rise, away)) / (1.0 + 0.3 * rise / reach);
      }
      return total / float(taps);
    }

    /** A body's line falls on what lies behind it, or on its own edge where nothing does. */
    float outline(float depth, float ownStrength) {
      vec4 own = textureLod(identities, place, 0.0);
      vec2 side = vec2(pixelSize, 0.0);
      float strength = 0.0;
      for (int turn = 0; turn < 4; turn++) {
        vec2 beside = place + side / extent.xy;
        float rise = riseAt(side, depth);
        vec4 other = textureLod(identities, beside, 0.0);
        float otherStrength = textureLod(colours, beside, 0.0).a;
        // Within one body, only a fold that stands well clear gets a line.
        float edge = other == own ? 0.6 * smoothstep(8.0, 24.0, rise / pixelSize) : step(0.0, rise);
        strength = max(strength, other.rgb == vec3(0.0) ? ownStrength : edge * otherStrength);
        side = vec2(-side.y, side.x);
      }
      return strength;
    }

    void main() {
      float depth = texture(depths, place).r;
      if (depth == 1.0) discard;
      vec4 paint = textureLod(colours, place, 0.0);
      vec3 colour = paint.rgb;
      float shade = smoothstep(0.05, 0.95, occlusion(depth));
      // Shadows deepen a colour, where grey would muddy it.
      colour = mix(colour, 0.3 * colour * (0.4 + 0.6 * colour), shade);
      if (hasOutlines) colour *= 1.0 - 0.62 * outline(depth, paint.a);
      // The page shows through the haze, so it suits light and dark alike.
      outColour = vec4(colour, 1.0) * (1.0 - 0.45 * smoothstep(haze.x, haze.y, depth));
      gl_FragDepth = depth;
    }`,
};
