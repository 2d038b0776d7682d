import { testCases } from '../support/test-cases.js';
import { cases } from './multidimensional.js';

testCases(
  cases,
  'brusselator-2d-ramp',
  'brusselator-2d-gentle-ramp',
  'brusselator-2d-cubic',
  'brusselator-2d-exact',
  'heat-2d-sine',
  'semilinear-2d-cosine',
  'semilinear-2d-rational-t',
  'semilinear-2d-sin-t',
  'burgers-2d-front',
  'burgers-2d-sincos',
  'telegraph-3d-cos-sinh',
);
