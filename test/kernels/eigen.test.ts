import t from 'tap';
import { createRandom } from '../../solver/random.js';
import {
  asTriangle,
  fromTriangle,
  jacobiPositivePart,
  largestDifference,
  openLinalg,
  randomBasis,
  randomSymmetric,
  sumOver,
} from '../support/linalg.js';

const random = createRandom(1);
const { kernel, allocate, matrix, fencesHold } = openLinalg(128);

function project(order, entry, negligible = 0) {
  const input = matrix(Float32Array, order, order, asTriangle(entry));
  const before = Buffer.from(input.cells.slice().buffer);
  const result = matrix(Float32Array, order, order);
  const workspace = allocate(kernel.psdWorkspaceBytes(order));
  const rank = kernel.projectPsd(input.address, order, input.stride, result.address, workspace, negligible);
  const at = fromTriangle(result.at);
  const tidy =
    before.equals(Buffer.from(input.cells.slice().buffer)) &&
    largestDifference(order, order, at, (row, column) => at(column, row)) === 0;
  return { rank, at, tidy };
}

t.test('the projection agrees with Jacobi rotations at every small order', async (t) => {
  for (let order = 1; order <= 50; order++) {
    const entry = randomSymmetric(order, random);
    const { at, tidy } = project(order, entry);
    t.ok(largestDifference(order, order, at, jacobiPositivePart(order, entry)) < 1e-5, `order ${order}`);
    t.ok(tidy, 'the input is intact, and the result symmetric');
  }
});

t.test('negligible eigenvalues go with the larger side of the spectrum', async (t) => {
  const order = 40;
  const withSpectrum = randomBasis(order, random);
  for (const positives of [5, 25]) {
    const valueAt = (index) => (index < positives ? 1 : index < positives + 10 ? 0.01 * (-1) ** index : -1);
    const spectrum = Array.from({ length: order }, (_, index) => valueAt(index));
    const { rank, at } = project(order, withSpectrum(spectrum), 0.02);
    const kept = spectrum.map((value) => (value > (positives === 5 ? 0.02 : -0.02) ? value : 0));
    t.equal(rank, positives);
    t.ok(largestDifference(order, order, at, withSpectrum(kept)) < 1e-5);
  }
});

const spectra = {
  'two repeated values': (index) => (index % 3 ? -1 : 0.5),
  'mostly positive': (index) => (index % 7 ? 1 - index / 200 : -1),
  'tight clusters': (index) => (index % 2 ? -1 : 1) * (1 - index * 1e-8),
  'rank one': (index) => Number(index === 0),
  'negative definite': () => -1,
  identity: () => 1,
  graded: (index) => (index % 2 ? -1 : 1) * (1e-4 + 2 ** -index),
};

t.test('the projection of a matrix with a known spectrum', async (t) => {
  const order = 131;
  const withSpectrum = randomBasis(order, random);
  const diagonal = (spectrum) => (row, column) => (row === column ? spectrum[row] : 0);
  for (const [name, value] of Object.entries(spectra)) {
    for (const [build, scale] of [
      [withSpectrum, 1],
      [withSpectrum, 1e-25],
      [withSpectrum, 1e25],
      [diagonal, 1],
    ]) {
      const spectrum = Array.from({ length: order }, (_, index) => scale * value(index));
      const { rank, at } = project(order, build(spectrum));
      const expected = build(spectrum.map((eigenvalue) => Math.max(0, eigenvalue)));
      t.ok(largestDifference(order, order, at, expected) < 3e-6 * scale, `${name}, scale ${scale}`);
      if (!spectrum.includes(0)) t.equal(rank, spectrum.filter((eigenvalue) => eigenvalue > 0).length);
    }
  }
});

t.test('zero and non-finite matrices project to zero', async (t) => {
  for (const odd of [0, NaN, Infinity, 1e-42]) {
    const { rank, at } = project(20, (row, column) => (row + column === 9 ? odd : 0));
    t.same([rank, largestDifference(20, 20, at, () => 0)], [0, 0], String(odd));
  }
});

const hardMatrices = {
  random: randomSymmetric(420, random),
  'glued Wilkinson': (row, column) =>
    row === column
      ? Math.abs((row % 21) - 10)
      : Math.abs(row - column) !== 1
        ? 0
        : Math.max(row, column) % 21
          ? 1
          : 1e-7,
  'path graph': (row, column) => Number(Math.abs(row - column) === 1),
  'rook graph': (row, column) =>
    Number(row % 20 === column % 20 || Math.floor(row / 20) === Math.floor(column / 20)),
  identity: (row, column) => Number(row === column),
  ones: () => 1,
};

t.test('eigenvectors are orthonormal and have small residuals', async (t) => {
  const order = 420;
  for (const [name, entry] of Object.entries(hardMatrices)) {
    const input = matrix(Float32Array, order, order, entry);
    const values = matrix(Float32Array, 1, order);
    const vectors = matrix(Float32Array, order, order);
    const workspace = allocate(kernel.psdWorkspaceBytes(order));
    kernel.reduce(input.address, order, input.stride, workspace);
    kernel.eigenpairs(order, 0, order, values.address, vectors.address, vectors.stride, workspace, false);

    // Products with a few random vectors expose an error anywhere, without cubic work.
    const times = (source, vector) =>
      vector.map((_, row) => sumOver(order, (k) => source(row, k) * vector[k]));
    const distance = (first, second) => Math.hypot(...first.map((value, index) => value - second[index]));
    const radius = Math.max(values.at(0, 0), -values.at(0, order - 1));
    for (let probe = 0; probe < 3; probe++) {
      const weights = Array.from({ length: order }, () => (random() < 0.5 ? -1 : 1));
      const mixed = times(vectors.at, weights);
      const stretched = times(
        vectors.at,
        weights.map((weight, index) => weight * values.at(0, index)),
      );
      t.ok(
        distance(
          times((row, column) => vectors.at(column, row), mixed),
          weights,
        ) < 2e-4,
        `${name}: orthonormal`,
      );
      t.ok(distance(times(input.at, mixed), stretched) < 2e-4 * radius, `${name}: residual`);
    }
  }
});

t.test('the workspace grows with the order, and nothing is written outside it', async (t) => {
  const sizes = Array.from({ length: 2700 }, (_, order) => kernel.psdWorkspaceBytes(order + 1));
  t.ok(sizes.every((bytes, index) => bytes % 64 === 0 && bytes >= (sizes[index - 1] ?? 0)));
  t.ok(fencesHold());
});
