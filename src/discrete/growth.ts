import { fieldOrder } from '../model/orders.js';
import type { Closure } from './closure.js';
import type { Operators } from './derivatives.js';
import { CellScheme } from './flux/cell-scheme.js';
import { FluxForm } from './flux/lowering.js';
import type { Problem } from './problem.js';

export function stabilised(
  problem: Problem,
  form: FluxForm,
  closures: readonly Closure[],
  operators: Operators,
  warnings: Set<string>,
): Closure[] {
  problem.axes.forEach((line, axis) => {
    const order = Math.max(...problem.fields.map((name) => fieldOrder(problem, name, axis)));
    const caution =
      order > 0 && !(form.schemes[axis] instanceof CellScheme) && line.basis.caution(line, order);
    if (caution) warnings.add(caution);
  });
  return [...closures];
}
