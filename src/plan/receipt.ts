/**
 * Plans the proof that a run finished. A driver may stop or drop a submit and report nothing. The
 * output is then often all zeros, which would look like "no difference".
 */

import { bindBuffer, type PlanBuilder } from './builder';
import { BufferUsage, type Receipt } from './plan';

const CODE = `@group(0) @binding(0) var<storage, read_write> count: u32;
@compute @workgroup_size(1)
fn add_one() { count++; }`;

export function planReceipt(builder: PlanBuilder): Receipt {
  const buffer = builder.buffer('receipt', 8, BufferUsage.storage | BufferUsage.copySrc);
  return {
    buffer: buffer.id,
    pass: {
      kind: 'compute',
      label: 'receipt',
      module: builder.module('receipt', CODE),
      pipeline: { entryPoint: 'add_one' },
      bindings: [bindBuffer(0, buffer, 'storage')],
      workgroups: [1, 1, 1],
    },
  };
}
