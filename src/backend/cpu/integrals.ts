import type { Integrator } from '../backend.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import { CpuBackend } from './backend.js';

/** `system` has the integrands as its rates, and `main` has the state. */
export function cpuIntegrator(system: DiscreteSystem, main: CpuBackend): Integrator {
  const backend = new CpuBackend(system, false);
  const [alongX, alongY = [1], alongZ = [1]] = system.problem.axes.map((axis) =>
    axis.basis.integration(axis),
  );
  const total = (values: Float64Array): { value: number; absolute: number } => {
    let [value, absolute, p] = [0, 0, 0];
    for (const z of alongZ) {
      for (const y of alongY) {
        for (const x of alongX) {
          const term = x * y * z * values[p++];
          value += term;
          absolute += Math.abs(term);
        }
      }
    }
    return { value, absolute };
  };
  return {
    async integrate(register, time, parameters) {
      backend.setParameters(parameters);
      main.register(register).forEach((values, state) => backend.write(0, state, values));
      return backend.ratesAt(0, time).map(total);
    },
    dispose: () => backend.dispose(),
  };
}
