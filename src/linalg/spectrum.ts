/** Every eigenvalue of a dense matrix. */
import { EigenvalueDecomposition } from 'ml-matrix';
import { NumericalError } from '../errors.js';
import { type Complex, modulus } from './complex.js';
import type { Matrix } from './matrix.js';
import { largest } from './rows.js';

/** Scales rows and columns to like sizes, which a wave's matrix needs to keep its eigenvalues' digits. */
function balance(matrix: Matrix): Matrix {
  for (let sweep = 0; sweep < 5; sweep++) {
    matrix.forEach((row, i) => {
      const across = row.reduce((total, value, j) => total + (i === j ? 0 : Math.abs(value)), 0);
      const down = matrix.reduce(
        (total, other, j) => total + (i === j ? 0 : Math.abs(other[i])),
        0,
      );
      const scale = across > 0 && down > 0 ? 2 ** Math.round(Math.log2(across / down) / 2) : 1;
      row.forEach((_, j) => (row[j] /= scale));
      for (const other of matrix) other[i] *= scale;
    });
  }
  return matrix;
}

/** By falling modulus. The matrix is overwritten. */
export function allEigenvalues(matrix: Matrix): Complex[] {
  if (matrix.length === 0) return [];
  // The QR iteration would never end.
  if (!matrix.every((row) => row.every(Number.isFinite)))
    throw new NumericalError('the linearised problem is singular, so it has no spectrum');
  const balanced = balance(matrix);
  // It judges convergence against the diagonal, and a Schrödinger operator has none.
  const shift = balanced.some((row, i) => row[i] !== 0) ? 0 : Math.max(...balanced.map(largest));
  const solved = new EigenvalueDecomposition(
    balanced.map((row, i) => [...row.with(i, row[i] + shift)]),
  );
  const imaginary = solved.imaginaryEigenvalues;
  return solved.realEigenvalues
    .map((re, k) => ({ re: re - shift, im: imaginary[k] }))
    .sort((a, b) => modulus(b) - modulus(a));
}
