import { BoxGeometry, CylinderGeometry, DoubleSide, EdgesGeometry, Group, LineBasicMaterial, LineSegments, Matrix4, Mesh, MeshBasicMaterial, PlaneGeometry, SphereGeometry, Vector3 } from "three";
import type { Box3, BufferGeometry } from "three";
import { vectorOf, type Entry } from "../data/histories";
import type { Wall } from "../data/results";
import { valueAt } from "../data/series";

const colour = "#7c8aa0";

/** How far a box reaches along a direction, from its centre. */
const reach = (bounds: Box3, { x, y, z }: Vector3) => bounds.getSize(new Vector3()).dot(new Vector3(Math.abs(x), Math.abs(y), Math.abs(z))) / 2;

/** Where a wall has no end, it is drawn a little larger than the model. */
function shapeOf({ shape, origin, edge, normal, size, radius }: Wall, bounds: Box3): BufferGeometry {
  const [along, outward] = [new Vector3(...edge), new Vector3(...normal)];
  const axes = [along, new Vector3().crossVectors(outward, along), outward.negate()] as const;
  const centre = bounds.getCenter(new Vector3()).sub(new Vector3(...origin));
  const margin = 0.08 * bounds.getSize(new Vector3()).length();
  const [x, y, z] = axes.map((axis, index) => size[index] || 2 * (reach(bounds, axis) + margin));
  const [middleX, middleY, middleZ] = axes.map((axis, index) => (size[index] ? size[index] / 2 : centre.dot(axis)));
  const depth = size[2] || margin;
  const shapes = {
    flat: () => new PlaneGeometry(x, y).translate(middleX, middleY, 0),
    prism: () => new BoxGeometry(x, y, depth).translate(middleX, middleY, depth / 2),
    cylinder: () => new CylinderGeometry(radius, radius, z, 48).rotateX(Math.PI / 2).translate(0, 0, middleZ),
    sphere: () => new SphereGeometry(radius, 48, 24),
  };
  return shapes[shape]().applyMatrix4(new Matrix4().makeBasis(...axes).setPosition(...origin));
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
