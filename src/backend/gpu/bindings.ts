/** Keeps a bind group for each kernel and list of resources, and the mirrors that those read. */
import type { Kernel } from './kernel.js';
import type { Memory } from './memory.js';
import { Mirror } from './mirrors.js';

export type Resource = GPUBuffer | GPUTextureView;

export interface Binding {
  readonly group: GPUBindGroup;
  readonly mirrorsRead: readonly Mirror[];
  readonly written: readonly Resource[];
}

/** A tree with a level for each resource, so that a dispatch builds no key. */
interface Branch {
  readonly next: Map<Kernel | Resource, Branch>;
  binding?: Binding;
}

function branchOf({ next }: Branch, key: Kernel | Resource): Branch {
  let branch = next.get(key);
  if (!branch) next.set(key, (branch = { next: new Map() }));
  return branch;
}

export class Bindings {
  private readonly root: Branch = { next: new Map() };
  private readonly mirrors = new Map<Resource, Mirror>();
  private readonly unchecked: (() => Promise<void>)[] = [];

  constructor(
    private readonly device: GPUDevice,
    private readonly memory: Memory,
    private readonly uniforms: GPUBufferBinding,
  ) {}

  /** `resources` are the kernel's bindings from 1 on. */
  of(kernel: Kernel, resources: readonly Resource[]): Binding {
    let branch = branchOf(this.root, kernel);
    for (const resource of resources) branch = branchOf(branch, resource);
    return (branch.binding ??= this.bind(kernel, resources));
  }

  private bind({ bindings, layout, check }: Kernel, resources: readonly Resource[]): Binding {
    if (check) this.unchecked.push(check);
    const mirrors = resources.map(
      (resource, k) => bindings[k + 1].texture && this.mirrorOf(resource as GPUBuffer),
    );
    const bound = resources.map(
      (resource, k) => mirrors[k]?.view ?? ('size' in resource ? { buffer: resource } : resource),
    );
    const entries = [this.uniforms, ...bound].map((resource, binding) => ({ binding, resource }));
    return {
      group: this.device.createBindGroup({ layout, entries }),
      mirrorsRead: mirrors.filter((mirror) => mirror !== undefined),
      written: resources.filter((_, k) => bindings[k + 1].buffer?.type === 'storage'),
    };
  }

  private mirrorOf(buffer: GPUBuffer): Mirror {
    if (!this.mirrors.has(buffer)) this.mirrors.set(buffer, new Mirror(this.memory, buffer));
    return this.mirrors.get(buffer)!;
  }

  /** A mirror is copied again only after its buffer was written. */
  markWritten(resource: Resource): void {
    const mirror = this.mirrors.get(resource);
    if (mirror) mirror.isStale = true;
  }

  /** Throws if the device refused a kernel that was bound since the last check. */
  async check(): Promise<void> {
    for (const check of this.unchecked.splice(0)) await check();
  }

  dispose(): void {
    this.root.next.clear();
    this.mirrors.clear();
  }
}
