import t from 'tap';
import { createRandom } from '../../solver/random.js';
import {
  asTriangle,
  fromTriangle,
  jacobiPositivePart,
  largestDifference,
  openLinalg,
  orthonormalise,
  randomSymmetric,
  sumOver,
} from '../support/linalg.js';

const random = createRandom(3);
const { kernel, allocate, matrix, fencesHold } = openLinalg();

function tabulate(order, entry) {
  const rows = Array.from({ length: order }, (_, row) =>
    Float64Array.from({ length: order }, (_, column) => entry(row, column)),
  );
  return (row, column) => rows[row][column];
}

/** PAP − (I − P), where P projects away from the equations. */
function restriction(size, placements, weights, entry) {
  const order = weights.length;
  const equations = Array.from({ length: 2 * size }, (_, line) => [
    -weights[0],
    ...placements.map((lines, index) => (lines.includes(line) ? weights[index + 1] : 0)),
  ]);
  const normals = orthonormalise(equations);
  const projector = tabulate(
    order,
    (row, column) =>
      Number(row === column) - sumOver(normals.length, (k) => normals[k][row] * normals[k][column]),
  );
  const times = (left, right) =>
    tabulate(order, (row, column) => sumOver(order, (k) => left(row, k) * right(k, column)));
  const inside = times(projector, times(entry, projector));
  return (row, column) => inside(row, column) - Number(row === column) + projector(row, column);
}

const masks = {
  full: () => true,
  sparse: (item, slot) => item === slot || random() < 0.5,
  'two components': (item, slot) => item % 2 === slot % 2,
  'one solution': (item, slot) => item === slot,
  'a cycle': (item, slot, size) => item === slot || (item + 1) % size === slot,
};

t.test('projecting on a face equals projecting onto its subspace and then onto the cone', async (t) => {
  for (const [name, allows] of Object.entries(masks)) {
    for (let size = 1; size <= 8; size++) {
      const placements = [];
      for (let item = 0; item < size; item++) {
        for (let slot = 0; slot < size; slot++)
          if (allows(item, slot, size)) placements.push([item, size + slot]);
      }
      const order = placements.length + 1;
      const weights = Float32Array.from({ length: order }, () => 4 ** (2 * random() - 1));
      const noise = randomSymmetric(order, random);
      // The shift moves the smaller side of the spectrum from one sign to the other.
      const entry = (row, column) => noise(row, column) + (row === column ? (size % 3) - 1 : 0);

      const lineList = (side) =>
        matrix(Int32Array, 1, order, (_, index) => placements[index - 1]?.[side] ?? -1).address;
      const weightList = matrix(Float32Array, 1, order, (_, index) => weights[index]).address;
      const lineSums = matrix(Int32Array, 1, 2 * size, () => 1).address;
      const face = allocate(kernel.faceBytes(order, size));
      const workspace = allocate(kernel.faceWorkspaceBytes(order, size));
      const input = matrix(Float32Array, order, order, asTriangle(entry), 4);
      const result = matrix(Float32Array, order, order, undefined, 4);
      kernel.prepareFace(face, order, size, lineList(0), lineList(1), lineSums, weightList, workspace);
      kernel.projectPsdOnFace(face, input.address, order, input.stride, result.address, workspace, 0);
      kernel.restrictToFace(face, input.address, order, input.stride, 1, workspace);

      const restricted = restriction(size, placements, weights, entry);
      const expected = jacobiPositivePart(order, restricted);
      t.ok(largestDifference(order, order, fromTriangle(input.at), restricted) < 2e-5, 'restriction');
      const projected = fromTriangle(result.at);
      t.ok(largestDifference(order, order, projected, expected) < 2e-5, `${name}, size ${size}`);
      const mirrored = (row, column) => (Math.max(row, column) < order ? projected(column, row) : 0);
      const tiled = Math.ceil(order / 4) * 4;
      t.equal(largestDifference(tiled, tiled, projected, mirrored), 0, 'symmetric and zero padded');
    }
  }
  t.ok(fencesHold());
});
