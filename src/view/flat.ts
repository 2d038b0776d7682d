/** Curves, heat maps and sand figures. Each fills the unit square. */
import {
  attribute,
  Discard,
  float,
  Fn,
  hash,
  mix,
  positionGeometry,
  uniform,
  varying,
  vec2,
  vec3,
  vec4,
} from 'three/tsl';
import {
  BufferGeometry,
  DoubleSide,
  Float32BufferAttribute,
  Mesh,
  type Node,
  NodeMaterial,
  PlaneGeometry,
} from 'three/webgpu';
import { clamp } from './axis.js';
import type { Field } from './field.js';
import { coverOf, placed } from './placed.js';
import type { Placement } from './placement.js';
import { type Float, samplerOf, type Vec3 } from './sampling.js';
import { forOutput, type Look } from './style.js';

export const unitSquare = (columns = 1, rows = 1): BufferGeometry =>
  new PlaneGeometry(1, 1, columns, rows).translate(0.5, 0.5, 0);

/** A mesh that is drawn from both sides, wherever its shader puts it and its margin is above 0. */
export function meshOf(
  geometry: BufferGeometry,
  nodes: { colour: Vec3; opacity?: Float; position?: Vec3; margin?: Float },
): Mesh {
  const { colour, opacity, margin } = nodes;
  const trimmed = Fn(() => {
    const result = vec4(forOutput(colour), coverOf(margin!)).toVar();
    Discard(result.a.equal(0));
    return result;
  });
  const material = Object.assign(new NodeMaterial(), {
    fragmentNode: margin ? trimmed() : vec4(forOutput(colour), opacity ?? 1),
    positionNode: nodes.position ?? null,
    transparent: Boolean(opacity ?? margin),
    depthWrite: opacity === undefined,
    side: DoubleSide,
    forceSinglePass: true,
  });
  return Object.assign(new Mesh(geometry, material), { frustumCulled: false });
}

export function heatMap(field: Field, look: Look, placement: Placement): Mesh[] {
  const { value, margin } = placed(field, placement);
  const colour = look.contouredColourOf(look.levelOf(value(positionGeometry)));
  const opacity = field.lookups[1] && samplerOf(field).index(1, positionGeometry.y).step(0);
  return [meshOf(unitSquare(), { colour, opacity, margin: margin?.(positionGeometry) })];
}

/** Chladni's experiment: grains lie where the field is near zero, on a dark plate. */
export function sand(field: Field, look: Look, placement: Placement): Mesh[] {
  const { value, margin } = placed(field, placement);
  const level = look.levelOf(value(positionGeometry));
  const swing = level.sub(look.levelOf(float(0))).abs();
  const cell = positionGeometry.xy.mul(look.pixels).div(1.3).floor();
  const seed = cell.x.add(cell.y.mul(4099));
  const nearness = swing.div(0.017);
  const density = nearness.mul(nearness).negate().exp().mul(0.85);
  const strays = swing.div(-0.035).exp().mul(0.1).add(0.0012);
  const grain = density.add(strays).step(hash(seed));
  const plate = mix(vec3(0.07, 0.08, 0.11), vec3(0.15, 0.18, 0.25), swing.mul(2).min(1));
  const shade = hash(seed.add(7919)).mul(0.35).add(0.65);
  const colour = mix(plate, vec3(1, 0.93, 0.76).mul(shade), grain);
  return [meshOf(unitSquare(), { colour, margin: margin?.(positionGeometry) })];
}

/** A quad for each segment. A corner knows its segment's start, its end of it, and its side. */
function segments(count: number): BufferGeometry {
  const corners = Array.from({ length: count }, (_, k) =>
    [0, 1].flatMap((end) => [-1, 1].flatMap((side) => [k / count, end, side])),
  );
  return new BufferGeometry()
    .setAttribute('position', new Float32BufferAttribute(corners.flat(), 3))
    .setIndex(corners.flatMap((_, k) => [0, 1, 2, 2, 1, 3].map((corner) => 4 * k + corner)));
}

const HALF_WIDTH = 1.6;

export function curve(field: Field, look: Look): Mesh[] {
  const sampler = samplerOf(field);
  const count = clamp(field.axes[0].nodes.length, 600, 8192);
  const length = uniform(1 / count);
  const corner = attribute<'vec3'>('position', 'vec3');
  const [start, end, side] = [corner.x, corner.y, corner.z];
  const pointAt = (share: Float): Node<'vec2'> =>
    vec2(share, look.levelOf(sampler.value(vec3(share, 0, 0))).clamp(-0.01, 1.01));

  const onLine = Fn(() => {
    const [a, b] = [pointAt(start), pointAt(start.add(length))];
    const along = b.sub(a).mul(look.pixels).normalize();
    // Where a phase jumps by a turn, the line has no width.
    const isJoined = field.isPhase
      ? look.turn.mul(0.5).min(0.9).step(b.y.sub(a.y).abs())
      : float(1);
    const outwards = vec2(along.y.negate(), along.x).mul(side.mul(isJoined).mul(HALF_WIDTH));
    return vec3(mix(a, b, end).add(outwards.div(look.pixels)), 0);
  })();
  const edge = varying(side)
    .abs()
    .oneMinus()
    .mul(HALF_WIDTH * 1.2)
    .min(1);
  const underLine = Fn(() => {
    const point = pointAt(start.add(length.mul(end)));
    return vec3(point.x, mix(look.levelOf(float(0)).clamp(0, 1), point.y, side.max(0)), 0);
  })();
  const geometry = segments(count);
  return [
    meshOf(geometry, { colour: look.ink, opacity: float(0.16), position: underLine }),
    meshOf(geometry, { colour: look.ink, opacity: edge, position: onLine }),
  ];
}
