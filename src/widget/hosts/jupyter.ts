/** The adapter for Jupyter Widgets: a model that holds the Host, and a view that mounts on it. */

import { DOMWidgetModel, DOMWidgetView } from '@jupyter-widgets/base';
import type { Host } from '../host';
import { putsOffSaving, saveDrafts, setAsDraft } from './drafts';
import { LinkedHost, type Message, type Traits } from './link/linked-host';
import { listAsLive } from './live-widgets';
import { mountView } from '../view';

type Initialize = Parameters<DOMWidgetModel['initialize']>;

interface KernelParts {
  supportsSubshells?: boolean;
  disposed?: Record<'connect' | 'disconnect', (listener: () => void) => unknown>;
}

/** The parts that a model has in JupyterLab, and may not have in other hosts. */
interface LabParts {
  widget_manager: { kernel?: KernelParts | null };
  comm?: { jsServicesComm?: { commsOverSubshells?: string; subshellStarted?: Promise<void> } };
}

/**
 * With a subshell, the kernel answers while a cell runs. So pixels arrive during Run All, and a
 * cell can wait for a view. JupyterLab 4.7 lets each comm choose this, because not every handler is
 * thread-safe.
 */
async function moveToSubshell({ widget_manager, comm }: LabParts): Promise<void> {
  const connection = comm?.jsServicesComm;
  if (!connection || !widget_manager.kernel?.supportsSubshells) return;
  if (connection.commsOverSubshells === 'disabled') connection.commsOverSubshells = 'perCommTarget';
  await connection.subshellStarted?.catch(() => null);
}

/** The classes to register, by their names in the kernel. */
export function widgetClasses(readWorkspaceFile: Host['readWorkspaceFile']) {
  class MantisDiffModel extends DOMWidgetModel {
    // Backbone calls `initialize` before a field would be set, so this only declares the type.
    declare host: LinkedHost;

    override initialize(...args: Initialize): void {
      super.initialize(...args);
      const ready = moveToSubshell(this as LabParts);
      const host = new LinkedHost({
        traits: () => this.attributes as Traits,
        set: (changes, options) => {
          if (options?.isDraft) return setAsDraft(() => this.set(changes));
          this.set(changes);
          this.save_changes();
          saveDrafts();
        },
        send: async (content, chunk) => {
          await ready;
          if (!this.comm_live) throw new Error('The comm is closed.');
          // With the manager's callbacks, what an observer prints reaches the log console.
          const json = JSON.parse(JSON.stringify(content));
          this.send(json, this.callbacks(), chunk && [chunk]);
        },
        readWorkspaceFile,
      });
      this.host = host;
      listAsLive(this, host);
      if (!this.comm_live) host.takeEnd();
      this.on('change', () => host.takeChanges(Object.keys(this.changedAttributes() || {})));
      this.on('comm_live_update', () => this.comm_live || host.takeEnd());
      // The widget manager reports a restart, but not a kernel that was shut down.
      const { kernel } = (this as LabParts).widget_manager;
      const end = () => host.takeEnd();
      kernel?.disposed?.connect(end);
      this.on('destroy', () => {
        kernel?.disposed?.disconnect(end);
        host.dispose();
      });
      this.on('msg:custom', ({ link: message }: { link?: Message }, [part]: DataView[] = []) => {
        if (!message) return;
        const chunk = part && new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
        // Without this wait, a message would overtake the updates that were sent before it.
        void this.state_change.catch(() => null).then(() => host.takeMessage(message, chunk));
      });
    }

    override save_changes(...args: Parameters<DOMWidgetModel['save_changes']>): void {
      if (!putsOffSaving(this)) super.save_changes(...args);
    }
  }

  class MantisDiffView extends DOMWidgetView {
    declare model: MantisDiffModel;
    private readonly life = new AbortController();

    override render(): void {
      mountView(this.el, this.model.host, this.life.signal);
    }

    override remove(): unknown {
      this.life.abort();
      return super.remove();
    }
  }

  return { MantisDiffModel, MantisDiffView };
}
