import { BoxGeometry, CylinderGeometry, DoubleSide, EdgesGeometry, Group, LineBasicMaterial, LineSegments, Matrix4, Mesh, MeshBasicMaterial, PlaneGeometry, Quaternion, SphereGeometry, Vector3 } from "three";
import type { Box3, BufferGeometry } from "three";
import { vectorOf, type Entry } from "../data/histories";
import type { Wall } from "../data/results";
import { valueAt } from "../data/series";

const colour = "#7c8aa0";

/** How far a box reaches along a direction, from its centre. */
const reach = (bounds: Box3, { x, y, z }: Vector3) => bounds.getSize(new Vector3()).dot(new Vector3(Math.abs(x), Math.abs(y), Math.abs(z))) / 2;

/** A wall without an end is drawn a little larger than the model. */
function shapeOf(wall: Wall, bounds: Box3): BufferGeometry {
  const point = new Vector3(...wall.point);
  const normal = new Vector3(...wall.normal).normalize();
  const centre = bounds.getCenter(new Vector3());
  const margin = 0.08 * bounds.getSize(new Vector3()).length();
  if (wall.shape === "sphere") return new SphereGeometry(wall.radius, 48, 24).translate(...wall.point);
  if (wall.shape === "cylinder") {
    const length = wall.length ?? 2 * (reach(bounds, normal) + margin);
    const middle = point.clone().addScaledVector(normal, wall.length ? -length / 2 : centre.sub(point).dot(normal));
    return new CylinderGeometry(wall.radius, wall.radius, length, 48).applyQuaternion(new Quaternion().setFromUnitVectors(new Vector3(0, 1, 0), normal)).translate(middle.x, middle.y, middle.z);
  }

  let edges = wall.edges?.map((edge) => new Vector3(...edge));
  if (!edges) {
    const turn = new Quaternion().setFromUnitVectors(new Vector3(0, 0, 1), normal);
    edges = [new Vector3(1, 0, 0), new Vector3(0, 1, 0)].map((edge) => edge.applyQuaternion(turn).multiplyScalar(2 * (reach(bounds, edge) + margin)));
    point.add(centre.sub(point).projectOnPlane(normal)).addScaledVector(edges[0], -0.5).addScaledVector(edges[1], -0.5);
  }
  const unit = wall.shape === "box" ? new BoxGeometry().translate(0.5, 0.5, 0.5) : new PlaneGeometry().translate(0.5, 0.5, 0);
  return unit.applyMatrix4(new Matrix4().makeBasis(edges[0], edges[1], edges.at(2) ?? normal).setPosition(point));
}

/** Rigid walls, as glass. */
export class Walls {
  readonly group = new Group();

  constructor(private readonly walls: Wall[], private readonly moves: Entry[], bounds: Box3) {
    for (const wall of walls) {
      const shape = shapeOf(wall, bounds);
      const glass = new MeshBasicMaterial({ color: colour, transparent: true, opacity: 0.18, side: DoubleSide, depthWrite: false, polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 4 });
      this.group.add(new Mesh(shape, glass).add(new LineSegments(new EdgesGeometry(shape, 30), new LineBasicMaterial({ color: colour, transparent: true, opacity: 0.7 }))));
    }
  }

  show(time: number, magnification: number): void {
    this.walls.forEach((wall, index) => {
      const move = this.moves.find((entry) => entry.first === wall.id);
      if (move) this.group.children[index].position.fromArray(vectorOf(move, "u").map((axis) => magnification * valueAt(move.times, axis, time)));
    });
  }
}
