/** A camera that circles the origin, with z up. */
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { PerspectiveCamera, type Vector3 } from 'three/webgpu';
import { clamp } from './axis.js';

/** Angles in degrees, and the zoom as a multiple of the size that fits the view. */
export type Pose = readonly [azimuth: number, elevation: number, zoom: number];

export const DEFAULT_POSE: Pose = [-58, 28, 1];

const DISTANCE = 4;
const DEGREE = Math.PI / 180;
const MOST_ZOOM = 2.5;

export class Orbit {
  readonly camera = new PerspectiveCamera(30, 1, 0.3, 30);
  readonly controls: OrbitControls;

  constructor(element: HTMLElement, onChange: () => void) {
    this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, element);
    const reach = { minDistance: DISTANCE / MOST_ZOOM, maxDistance: DISTANCE * MOST_ZOOM };
    Object.assign(this.controls, { enablePan: false, rotateSpeed: 0.6, ...reach });
    this.pose = DEFAULT_POSE;
    this.controls.addEventListener('change', onChange);
  }

  get pose(): Pose {
    const { position } = this.camera;
    const distance = position.length();
    const angles = [Math.atan2(position.y, position.x), Math.asin(position.z / distance)];
    return [angles[0] / DEGREE, angles[1] / DEGREE, DISTANCE / distance];
  }

  set pose([azimuth, elevation, zoom]: Pose) {
    const [turn, lift] = [azimuth * DEGREE, clamp(elevation, -89, 89) * DEGREE];
    this.camera.position
      .set(Math.cos(turn) * Math.cos(lift), Math.sin(turn) * Math.cos(lift), Math.sin(lift))
      .multiplyScalar(DISTANCE / clamp(zoom, 1 / MOST_ZOOM, MOST_ZOOM));
    this.controls.update();
  }

  /** Sets the lens so that a box of this size, with its labels, fits a view of that size. */
  frame(size: Vector3, width: number, height: number): void {
    const across = Math.hypot(size.x, size.y) / 2;
    const upright = 0.6 * across + 0.46 * size.z;
    const pixelsAUnit = Math.min(
      (width / 2 - 36) / (1.08 * across),
      (height / 2 - 30) / (1.1 * upright),
    );
    const half = height / 2 / Math.max(pixelsAUnit, 10);
    Object.assign(this.camera, {
      fov: (2 * Math.atan(half / DISTANCE)) / DEGREE,
      aspect: width / height,
    });
    this.camera.updateProjectionMatrix();
  }
}
