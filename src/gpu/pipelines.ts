/** Compiles a pass's pipeline, once for each device. */

import type { Pass } from '../plan/plan';
import type { Diagnostic } from '../shader/problem';
import { rememberRecent } from '../shader/recent';

/** A module does not compile. The position in `found` refers to the module's code. */
export class CompileFailure extends Error {
  constructor(
    readonly module: string,
    readonly found: Diagnostic,
  ) {
    super(`${module}:${found.line}:${found.column}: ${found.message}`);
  }
}

export type Pipeline = GPURenderPipeline | GPUComputePipeline;

interface CompiledModule {
  module: GPUShaderModule;
  error: Promise<Diagnostic | null>;
  pipelines: Map<string, Promise<Pipeline>>;
}

function compile(device: GPUDevice, code: string): CompiledModule {
  // The scope keeps the error out of the console. The compilation info has it too, with a position.
  device.pushErrorScope('validation');
  const module = device.createShaderModule({ label: 'MantisDiff', code });
  device.popErrorScope().catch(() => null);
  const error = module.getCompilationInfo().then(({ messages }) => {
    const first = messages.find(({ type }) => type === 'error');
    return first ? { line: first.lineNum, column: first.linePos, message: first.message } : null;
  });
  return { module, error, pipelines: new Map() };
}

function build(device: GPUDevice, module: GPUShaderModule, pass: Pass): Promise<Pipeline> {
  const { label } = pass;
  const entries = pass.bindings.map(({ layout }) => layout);
  const bindGroupLayouts = [device.createBindGroupLayout({ label, entries })];
  const layout = device.createPipelineLayout({ label, bindGroupLayouts });
  if (pass.kind === 'compute') {
    const compute = { module, ...pass.pipeline };
    return device.createComputePipelineAsync({ label, layout, compute });
  }
  const vertex = { module, ...pass.pipeline.vertex };
  const fragment = { module, ...pass.pipeline.fragment };
  return device.createRenderPipelineAsync({ ...pass.pipeline, label, layout, vertex, fragment });
}

const compilers = new WeakMap<GPUDevice, (code: string) => CompiledModule>();

export async function pipelineFor(device: GPUDevice, pass: Pass, code: string): Promise<Pipeline> {
  const compiler = compilers.get(device) ?? rememberRecent(64, (text) => compile(device, text));
  compilers.set(device, compiler);
  const { module, error, pipelines } = compiler(code);
  const found = await error;
  if (found) throw new CompileFailure(pass.module, found);
  const key = JSON.stringify([pass.pipeline, pass.bindings.map(({ layout }) => layout)]);
  const pipeline = pipelines.get(key) ?? build(device, module, pass);
  pipelines.set(key, pipeline);
  return pipeline.catch((refusal: unknown) => {
    if (!(refusal instanceof GPUPipelineError)) throw refusal;
    const [message = ''] = refusal.message.split('\n - While');
    throw new CompileFailure(pass.module, { line: 0, column: 0, message });
  });
}
