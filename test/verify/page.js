/** The text of docs/validation.md. */
import { PAPERS } from '../support/papers.js';

const INTRODUCTION = `# Validation

Every problem that we took from a publication, with the published figure beside ours. A note says
where the publication is in error. \`npm run verify\` runs them all and writes this page.

- Each heading is a gallery id, so \`dqgpu run ID\` solves it, except for checks of the weights and
  of the finite-element comparison. A row says where its setting differs from the file's.
- A criterion's figure is the published one, an exact one, or that of an independent float64
  program. Our figures are float64, except in the last section.
- L2 is sqrt(h Σ e²) in one dimension. A blank under "Published" means that we have no such figure.

| Command | Runs |
|---|---|
| \`npm test\` | The quick cases, among the other tests |
| \`npm run verify\` | Every case, and fails if a row does |
| \`npm run verify -- -t 'theses ks-'\` | The cases whose list and id match. The others keep their last rows, from \`build/verify/\` |
| \`VERIFY_RESUME=1 npm run verify\` | The cases that have not passed yet |`;

const GPU_METHOD = `Each row is the largest difference between float32 on the GPU and float64 on the CPU at the end of
the same run, as a share of the field's largest value. llvmpipe and SwiftShader are software
adapters; no hardware GPU was measured. SwiftShader is slow, so it stops after about 5000 stages.`;

/** Small and large figures in exponent form, as the papers print them. */
function figure(value, digits) {
  if (typeof value !== 'number') return value ?? '';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-2 || size >= 1e7)
    ? rounded.toExponential().replace('+', '')
    : String(rounded);
}

/** As many digits as the criterion can tell apart. */
function digitsFor({ ours, criterion }) {
  if (criterion.startsWith('below')) return 3;
  const [, share, tolerance] = /^within (a fraction )?(\S+) of/.exec(criterion) ?? [];
  const resolution = Number(tolerance) / (share ? 1 : Math.abs(ours));
  if (criterion.startsWith('rounds')) return criterion.replace(/e[-\d].*|\D/g, '').length + 1;
  return Math.min(10, Math.max(4, Math.ceil(1 - Math.log10(resolution)) || 0));
}

const cell = (text) => String(text).replace(/[|*<]/g, '\\$&').replace(/\s+/g, ' ');
const line = (cells) => `| ${cells.map(cell).join(' | ')} |`;

const table = (heads, rows) =>
  [line(heads), `|${'---|'.repeat(heads.length)}`, ...rows.map(line)].join('\n');

function caseSection(id, parts) {
  const rows = parts.flatMap((part) => part.rows);
  const notes = new Set(parts.map(({ note }) => note).filter(Boolean));
  const cells = rows.map((row) => [
    row.quantity,
    figure(row.published, 10),
    figure(row.ours, digitsFor(row)),
    row.criterion.replace(/\d[\d.]*(e[-+]?\d+)?/g, (text) =>
      /^0\.00|\d{11}/.test(text) ? figure(Number(text), 10) : text,
    ),
    row.pass ? 'yes' : 'NO',
  ]);
  return [
    `### ${id}`,
    ...notes,
    table(['Quantity', 'Published', 'Ours', 'Criterion', 'Met'], cells),
  ];
}

function paperSection({ name, title }, cases) {
  const ids = [...new Set(cases.map(({ id }) => id))];
  return [
    `## ${name}`,
    ...(title ? [`_${title}_`] : []),
    ...(name === PAPERS.gpu.name ? [GPU_METHOD] : []),
    ...ids.flatMap((id) =>
      caseSection(
        id,
        cases.filter((one) => one.id === id),
      ),
    ),
  ];
}

const anchor = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\d -]/gu, '')
    .replaceAll(' ', '-');

/** `results` are cases whose `rows` have been run. */
export function validationPage(results) {
  const stray = results.find(({ paper }) => !Object.values(PAPERS).includes(paper));
  if (stray) throw new Error(`${stray.id} names no paper of test/support/papers.js`);
  const papers = Object.values(PAPERS).map((paper) => [
    paper,
    results.filter((one) => one.paper === paper),
  ]);
  const summary = papers.map(([{ name }, cases]) => {
    const rows = cases.flatMap((one) => one.rows);
    const met = rows.filter(({ pass }) => pass).length;
    return [
      `[${name}](#${anchor(name)})`,
      new Set(cases.map(({ id }) => id)).size,
      `${met} of ${rows.length}`,
    ];
  });
  const blocks = [
    INTRODUCTION,
    table(['Source', 'Cases', 'Rows met'], summary),
    ...papers.flatMap(([paper, cases]) => paperSection(paper, cases)),
  ];
  return `${blocks.join('\n\n')}\n`;
}
