/** The grid that a problem with a shape starts on. */
import type { ParameterValues } from '../../language/evaluate.js';
import { defaultsInTime, type GridDefaults } from '../grid.js';
import type { Model } from '../model.js';

export const defaultsOnShape = (
  model: Pick<Model, 'domain' | 'outline'>,
  parameters: ParameterValues,
): GridDefaults => (void parameters, { ...defaultsInTime(model), staysEven: true });
