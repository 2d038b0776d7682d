import { expect, test } from 'vitest';
import { counterOn } from '../../bench/counting.js';
import { openNullDevice } from '../../bench/null-device.js';

test('the counter sees the dispatches, submits and readbacks of one piece of work', async () => {
  const device = await openNullDevice();
  const count = counterOn(device);
  const module = device.createShaderModule({ code: '@compute @workgroup_size(1) fn main() {}' });
  const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
  const buffer = device.createBuffer({ size: 4, usage: GPUBufferUsage.MAP_READ });
  const submit = (dispatches) => {
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    for (let k = 0; k < dispatches; k++) pass.dispatchWorkgroups(1);
    pass.end();
    device.queue.submit([encoder.finish()]);
  };
  submit(7);
  const counts = await count(() => {
    [2, 3].forEach(submit);
    return buffer.mapAsync(GPUMapMode.READ);
  });
  submit(7);
  expect(counts).toEqual({ dispatches: 5, submits: 2, readbacks: 1 });
});
