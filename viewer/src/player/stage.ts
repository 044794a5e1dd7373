import { Box3, PerspectiveCamera, Scene, Vector3, WebGLRenderer, WebGLRenderTarget } from "three";
import { OrbitControls } from "three/examples/jsm/controls/OrbitControls.js";
import { box } from "../dom";
import type { Surface } from "./surface";
import { Triad } from "./triad";

/** The canvas and its camera. It draws only when something has changed. */
export class Stage {
  readonly root = box("stage");
  readonly world = new Scene();
  private readonly renderer = new WebGLRenderer({ antialias: true, alpha: true });
  private readonly camera = new PerspectiveCamera(24);
  private readonly triad = new Triad();
  private readonly pickTarget = new WebGLRenderTarget(1, 1);
  private controls: OrbitControls;
  private pending = false;
  /** What the camera keeps in view as the canvas changes size, until the user moves it. */
  private framed?: Box3;

  /** Everything that is ever drawn lies within a few diagonals of `extent`. */
  constructor(private readonly surface: Surface, private readonly extent: Box3) {
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.canvas.ariaLabel = "The model. Drag to turn it, scroll or pinch to zoom, and drag with the right button or two fingers to pan.";
    this.root.append(this.canvas, this.triad.root);
    this.world.add(surface.mesh);
    this.controls = this.orbit(new Vector3(0, 0, 1));
    new ResizeObserver(() => this.resize()).observe(this.root);
  }

  get eye(): Vector3 {
    return this.camera.position;
  }

  get canvas(): HTMLCanvasElement {
    return this.renderer.domElement;
  }

  /** Looks from a direction, with another up the screen. */
  look(from: Vector3, up: Vector3, bounds: Box3): void {
    this.controls.dispose();
    this.controls = this.orbit(up);
    this.camera.position.copy(from);
    this.frame(bounds);
  }

  /** Keeps the direction of view, and moves in or out until the box fills the canvas. */
  frame(bounds: Box3): void {
    const { camera, controls } = this;
    const from = camera.position.clone().sub(controls.target).normalize();
    const across = new Vector3().crossVectors(camera.up, from).normalize();
    const upward = new Vector3().crossVectors(from, across);
    const slope = 0.92 * Math.tan((camera.fov * Math.PI) / 360);
    const half = bounds.getSize(new Vector3()).multiplyScalar(0.5);
    let distance = 1e-3 * this.diagonal;
    for (let corner = 0; corner < 8; corner++) {
      const point = half.clone().multiply(new Vector3(corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1));
      distance = Math.max(distance, point.dot(from) + Math.max(Math.abs(point.dot(across)) / camera.aspect, Math.abs(point.dot(upward))) / slope);
    }
    camera.position.copy(bounds.getCenter(controls.target)).addScaledVector(from, distance);
    controls.update();
    this.framed = bounds;
    this.redraw();
  }

  redraw(): void {
    if (this.pending) return;
    this.pending = true;
    requestAnimationFrame(() => {
      this.pending = false;
      this.render();
    });
  }

  /** The face under a point of the canvas, or -1. */
  pick(x: number, y: number): number {
    const { renderer, camera, surface } = this;
    const pixel = new Uint8Array(4);
    camera.setViewOffset(this.root.clientWidth, this.root.clientHeight, x, y, 1, 1);
    surface.uniforms.picking.value = true;
    surface.uniforms.pixels.value.set(1, 1);
    renderer.setRenderTarget(this.pickTarget);
    renderer.render(surface.mesh, camera);
    renderer.readRenderTargetPixels(this.pickTarget, 0, 0, 1, 1, pixel);
    renderer.setRenderTarget(null);
    surface.uniforms.picking.value = false;
    camera.clearViewOffset();
    return pixel[0] + (pixel[1] << 8) + (pixel[2] << 16) - 1;
  }

  private get diagonal(): number {
    return this.extent.getSize(new Vector3()).length() || 1;
  }

  private render(): void {
    const { camera, diagonal } = this;
    const distance = camera.position.distanceTo(this.extent.getCenter(new Vector3()));
    camera.near = Math.max(distance - 1.5 * diagonal, 0.02 * camera.position.distanceTo(this.controls.target));
    camera.far = distance + 3 * diagonal;
    camera.updateProjectionMatrix();
    this.renderer.getSize(this.surface.uniforms.pixels.value);
    this.renderer.render(this.world, camera);
    this.triad.turn(camera.quaternion);
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.root;
    if (width === 0 || height === 0) return;
    this.renderer.setSize(width, height, false);
    this.camera.aspect = width / height;
    if (this.framed) this.frame(this.framed);
    this.redraw();
  }

  /** Orbit controls read the camera's up direction only when they are made. */
  private orbit(up: Vector3): OrbitControls {
    this.camera.up.copy(up);
    const controls = new OrbitControls(this.camera, this.canvas);
    controls.zoomToCursor = true;
    controls.addEventListener("change", () => this.redraw());
    controls.addEventListener("start", () => (this.framed = undefined));
    return controls;
  }
}
