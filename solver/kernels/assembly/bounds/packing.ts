// Between a lifted matrix and its lower triangle, packed by rows, as a warm start holds it.
import { float, floatRow, integer, setFloat } from '../arrays';
import { mirrorLower } from '../linalg/symmetric';
import { operand, setOperands, triangleShareStart } from '../team';
import { order, sharePass, stride } from './shape';

function packedRow(triangle: usize, row: i32): usize {
  return floatRow(triangle, 1, (row * (row + 1)) >> 1);
}

function packPart(part: i32, parts: i32): void {
  const end = triangleShareStart(order, 1, part + 1, parts);
  for (let row = triangleShareStart(order, 1, part, parts); row < end; row++)
    memory.copy(packedRow(operand(1), row), floatRow(operand(0), row, stride), 4 * (row + 1));
}

export function packTriangle(matrix: usize, triangle: usize): void {
  setOperands(0, matrix, triangle);
  sharePass(packPart);
}

function gatherPart(part: i32, parts: i32): void {
  const sources: usize = operand(2);
  const end = triangleShareStart(order, 1, part + 1, parts);
  for (let row = triangleShareStart(order, 1, part, parts); row < end; row++) {
    const from = packedRow(operand(1), integer(sources, row));
    const to = floatRow(operand(0), row, stride);
    for (let column = 0; column <= row; column++) setFloat(to, column, float(from, integer(sources, column)));
  }
}

/** Fills a matrix from the rows and columns `sources` of a triangle. */
export function gatherTriangle(matrix: usize, triangle: usize, sources: usize): void {
  setOperands(0, matrix, triangle, sources);
  sharePass(gatherPart);
  mirrorLower(matrix, order, stride);
}
