import { palette, ramp } from "../colours";

/** Nodes and faces live in textures of this width, so that a new state uploads each value once. */
export const textureWidth = 2048;

/** What the last component of a face's texel says. */
export const showing = { hidden: 0, outer: 1, inner: 2 };

function colours(name: string, list: string[]): string {
  const vectors = list.map((hex) => `vec3(${[1, 3, 5].map((at) => (parseInt(hex.slice(at, at + 2), 16) / 255).toFixed(3)).join(",")})`);
  return `const vec3 ${name}[${list.length}] = vec3[](${vectors.join(",")});`;
}

// Six vertices make each face, with no attributes: the vertex's number finds the face, and the face its nodes.
export const vertexShader = `
precision highp float;
precision highp int;
uniform highp sampler2D nodes, faces;
uniform highp isampler2D corners;
uniform mat4 modelViewMatrix, projectionMatrix;
uniform vec2 pixels;
uniform bool atNodes, cutting;
out vec3 place;
out vec4 toEdges;
out float value;
flat out vec3 normal;
flat out ivec4 about;

ivec2 texel(int index) { return ivec2(index % ${textureWidth}, index / ${textureWidth}); }
vec4 node(int index) { return texelFetch(nodes, texel(index), 0); }
vec3 seen(vec4 point) { return (modelViewMatrix * vec4(point.xyz, 1.0)).xyz; }

void main() {
  int face = gl_VertexID / 6, vertex = gl_VertexID % 6;
  int corner = vertex < 3 ? vertex : vertex == 3 ? 0 : vertex - 2;
  vec4 data = texelFetch(faces, texel(face), 0);
  about = ivec4(face, data.yzw);
  if (about.w == ${showing.hidden}) {
    gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    return;
  }

  ivec4 ids = texelFetch(corners, texel(face), 0);
  vec4 own = node(ids[corner]);
  vec3 a = seen(node(ids.x)), b = seen(node(ids.y)), c = seen(node(ids.z)), d = seen(node(ids.w)), at = seen(own);
  place = own.xyz;
  value = atNodes ? own.w : data.x;
  normal = cross(c - a, d - b);
  vec2 square = vec2(corner == 1 || corner == 2, corner >= 2);
  toEdges = ids.z == ids.w ? vec4(corner == 0, corner == 1, corner >= 2, 1.0) : vec4(square, 1.0 - square);

  // Through a cut, a solid's back face must win over the front of whatever touches it.
  if (cutting && about.z == 0 && dot(normal, a) > 0.0) at -= normalize(at) * 0.03 * min(distance(a, b), distance(b, c));
  gl_Position = projectionMatrix * vec4(at, 1.0);

  // A beam is a ribbon of fixed width on the screen.
  if (about.z == 2) {
    vec2 along = b.xy / -b.z - a.xy / -a.z;
    along = dot(along, along) > 1e-16 ? normalize(along) : vec2(1.0, 0.0);
    gl_Position.xy += (vec2(-along.y, along.x) * (square.y * 2.0 - 1.0) + along * (square.x * 2.0 - 1.0)) * 3.0 / pixels * gl_Position.w;
    normal = vec3(0.0, 0.0, 1.0);
  }
}`;

// Looking into a solid that the plane has opened, one sees its own back faces. Lit as the plane is, they draw the section.
export const fragmentShader = `
precision highp float;
precision highp int;
uniform mat4 modelViewMatrix;
uniform vec4 plane;
uniform float top;
uniform bool cutting, hollow, edges, picking;
in vec3 place;
in vec4 toEdges;
in float value;
flat in vec3 normal;
flat in ivec4 about;
out vec4 colour;
${colours("ramp", ramp)}
${colours("palette", palette)}

void main() {
  vec4 rate = max(fwidth(toEdges), 1e-6);
  bool section = cutting && about.z == 0 && !gl_FrontFacing;
  if ((cutting && dot(plane.xyz, place) > plane.w) || (about.w == ${showing.inner} && !section)) discard;
  if (picking) {
    colour = vec4((ivec3(about.x + 1) >> ivec3(0, 8, 16)) & 255, 255.0) / 255.0;
    return;
  }

  float level = clamp(value / top, 0.0, 1.0) * ${ramp.length - 1}.0;
  int band = clamp(int(level), 0, ${ramp.length - 2});
  vec3 base = top > 0.0 ? mix(ramp[band], ramp[band + 1], level - float(band)) : mix(palette[about.y % ${palette.length}], vec3(1.0), top < 0.0 ? 0.6 : 0.2);
  if (top > 0.0 && (about.z == 2 || (section && hollow))) base = vec3(0.45, 0.48, 0.53);

  vec3 facing = normalize(section ? mat3(modelViewMatrix) * plane.xyz : normal);
  float light = 0.46 + 0.44 * abs(dot(facing, normalize(vec3(-0.35, 0.6, 0.72)))) + 0.2 * abs(facing.z);

  // Edges fade as faces shrink, or a fine mesh would be all edges.
  vec4 away = toEdges / rate;
  float line = 1.0 - smoothstep(0.0, 1.0, min(min(away.x, away.y), min(away.z, away.w)));
  float strength = edges && !section && about.z != 2 ? 0.45 * smoothstep(2.5, 12.0, 1.0 / max(rate.x, rate.y)) : 0.0;
  colour = vec4(base * light * (1.0 - strength * line), 1.0);
}`;
