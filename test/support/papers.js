/** The publications behind the cases, in the order of docs/validation.md. */
const paper = (name, title) => ({ name, title });

// prettier-ignore
export const PAPERS = {
  sineGordon: paper('Shukla, Tamsir and Srivastava (about 2014)', 'Numerical Study of Nonlinear sine-Gordon Equation by using the Modified Cubic B-Spline Differential Quadrature Method'),
  huxley: paper('Singh, Arora and Singh (2016)', 'A numerical scheme for the generalized Burgers-Huxley equation'),
  fisher: paper('Başhan, Uçar, Yağmurlu and Esen (2018)', 'Numerical solutions for the fourth order extended Fisher-Kolmogorov equation with high accuracy by differential quadrature method'),
  kdv: paper('Başhan (2018)', 'An effective application of differential quadrature method based on modified cubic B-splines to numerical solutions of the KdV equation'),
  kdvBurgers: paper('Başhan, Karakoç and Geyikli (2015)', 'Approximation of the KdVB equation by the quintic B-spline differential quadrature method'),
  gardner: paper('Yağmurlu, Uçar and Başhan (2019)', 'Numerical Approximation of the Combined KdV-mKdV Equation via the Quintic B-Spline Differential Quadrature Method'),
  modifiedBurgers: paper('Karakoç, Başhan and Geyikli (2014)', "Two Different Methods for Numerical Solution of the Modified Burgers' Equation"),
  kumar: paper('Kumar, Rohila and Chadha', 'A Numerical Algorithm for the Computational Study of the Semi-Linear Parabolic Partial Differential Equations'),
  jiwari: paper('Jiwari and Yuan (2014)', 'A computational modeling of two dimensional reaction-diffusion Brusselator system arising in chemical processes'),
  shukla: paper('Shukla, Tamsir, Srivastava and Kumar (2014)', "Numerical Solution of two dimensional coupled viscous Burgers' Equation using the Modified Cubic B-Spline Differential Quadrature Method"),
  singh: paper('Singh (about 2016)', 'A new numerical algorithm for the solutions of hyperbolic partial differential equations in (2+1)-dimensional space'),
  haghighi: paper('Haghighi, Rahimian, Asghary and Roohi (2022)', 'A Modification on The Exponential Cubic B-spline for Numerical Simulation of Hyperbolic Telegraph equations'),
  yigit: paper('Yiğit (2019)', 'Solving Differential Equations Using Numerical Methods: Differential Quadrature'),
  saeed: paper('Saeed (2012)', 'Numerical Solutions of Differential Equations Via G-Spline Based Differential Quadrature Method'),
  tomasiello: paper('Tomasiello (2007)', 'A generalization of the IDQ method and a DQ-based approach to approximate non-smooth solutions in structural analysis'),
  shuChen: paper('Shu and Chen (1999)', 'On optimal selection of interior points for applying discretized boundary conditions in DQ vibration analysis of beams and plates'),
  shuXue: paper('Shu and Xue (1997)', 'Explicit computation of weighting coefficients in the harmonic differential quadrature'),
  deRosa: paper('De Rosa and Franciosi (1998)', 'Non-classical boundary conditions and DQM'),
  ishaquddin: paper('Ishaquddin and Gopalakrishnan (2018)', 'Novel differential quadrature element method for higher order strain gradient elasticity theory'),
  wu: paper('Wu, Liu and Wang (2003)', 'Application of the generalized differential quadrature rule to initial-boundary-value problems'),
  chen: paper('Chen (2002)', 'DQEM vibration analyses of non-prismatic shear deformable beams resting on elastic foundations'),
  flows: paper('Incompressible flows'),
  weights: paper('The weights of the B-spline papers'),
  gpu: paper('The GPU against float64'),
};
