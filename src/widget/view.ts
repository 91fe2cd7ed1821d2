/** The view: a function of an element and a Host. This file only puts its parts together. */

import './ui/base.css';
import { createParams } from './controls/params';
import { acceptFiles } from './files/intake';
import { FrameBar } from './frames/bar';
import { DrawLoop, type Screen } from './pictures/loop';
import type { Host } from './host';
import { ErrorMaps } from './measures/error-maps';
import { Measures } from './measures/measures';
import { Scores } from './measures/scores';
import { Notices } from './notices';
import { Navigator } from './stage/navigator';
import { createRangeKey } from './stage/range-key';
import { Stage } from './stage/stage';
import { Viewing } from './stage/viewing';
import { Workspace } from './stage/workspace';
import { createTimeBar } from './time/bar';
import { Clock } from './time/clock';
import { BlackNotice } from './toolbar/black-notice';
import { createCandidateBar } from './toolbar/candidate-bar';
import { addKeys } from './toolbar/keys';
import { createStatusBar } from './toolbar/status-bar';
import { createToolbar } from './toolbar/toolbar';
import { el } from './ui/dom';
import { createWarnings } from './warnings';
import { shownHostOf } from './why/shown-host';
import { Why } from './why/why';
import './view.css';

function watchVisibility(root: Element, listener: (is: boolean) => void, signal: AbortSignal) {
  const observer = new IntersectionObserver((entries) => {
    listener(entries.at(-1)?.isIntersecting ?? false);
  });
  observer.observe(root);
  signal.addEventListener('abort', () => observer.disconnect());
}

/** The pixel ratio changes when the page is zoomed, or when its window moves to another screen. */
function watchPixelRatio(listener: () => void, signal: AbortSignal): void {
  const changed = () => {
    listener();
    watchPixelRatio(listener, signal);
  };
  const query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
  query.addEventListener('change', changed, { once: true, signal });
}

/** `element` need not be in the page yet. Aborting `signal` frees all that the view holds. */
export function mountView(element: HTMLElement, host: Host, signal: AbortSignal): void {
  if (signal.aborted) return;
  const root = el('div', { class: 'mantis-view', role: 'group', 'aria-label': 'MantisDiff' });
  const repaint = () => loop.repaint();
  const shown = shownHostOf(host);
  const clock = new Clock(host, signal);
  const notices = new Notices(host, () => loop.retry(), signal);
  const viewing = new Viewing((changed) =>
    'gridShows' in changed ? workspace.layOut() : repaint(),
  );
  const scores = new Scores(host, signal);
  const errors = new ErrorMaps(shown, repaint, signal);
  const stage = new Stage(shown, viewing, scores, errors, notices.notify, signal);
  const workspace = new Workspace(host, stage, repaint, signal);
  const rangeKey = createRangeKey(host, viewing);
  const measures = new Measures(host, errors, repaint, signal);
  const navigator = new Navigator(host, stage, viewing);
  const frameBar = new FrameBar(host, clock.timeline, notices.notify, signal);
  const why = new Why(host, shown, notices.notify, signal);
  const pictures = stage.node;
  const parts = {
    host,
    root,
    pictures,
    clock,
    frameBar,
    viewing,
    navigator,
    workspace,
    measures,
    scores,
    errors,
    why,
    notices,
    signal,
  };
  const statusBar = createStatusBar(parts);
  const blackNotice = new BlackNotice(parts, repaint);

  const measure = () => void measures.refresh().then(scores.refresh);
  const followUp = () => {
    if (signal.aborted) return;
    frameBar.fetchMore();
    measure();
  };

  const screen: Screen = {
    root,
    overrides: () => clock.overrides(),
    gridShows: () => (host.state.mode === 'grid' ? viewing.state.gridShows : null),
    paint(drawing, isDraft) {
      const painted = stage.paint(drawing, isDraft);
      statusBar.show();
      rangeKey.show();
      measures.follow(drawing.settings);
      blackNotice.show(drawing, shown.isCorrected ? undefined : stage.outputArea);
      return painted;
    },
    explain(problem, reason) {
      root.toggleAttribute('data-fixed-output', reason !== null && !host.can('renderAnyShader'));
      root.toggleAttribute('data-fixed-scale', reason !== null && !host.can('rescale'));
      notices.explain(problem, reason);
    },
    presented() {
      frameBar.presented();
      // Measuring and fetching wait until the browser has drawn the page, so that they do not slow
      // it.
      if (frameBar.isPlaying) followUp();
      else requestAnimationFrame(() => requestAnimationFrame(followUp));
    },
    compiled(shader, diagnostics) {
      workspace.showDiagnostics(shader, diagnostics);
      if (!host.can('report')) return;
      // Another notice already says when the kernel cannot be reached.
      host.call('report', { shader, diagnostics }, { signal }).catch(() => null);
    },
  };
  const loop = new DrawLoop(shown, screen, signal);

  pictures.append(notices.transfer, why.mark);
  root.append(
    ...createToolbar(parts, addKeys(parts, statusBar.toggleHistogram)),
    createParams(host, clock, signal),
    createCandidateBar(parts),
    workspace.element,
    rangeKey.element,
    stage.readout.element,
    frameBar.element,
    createTimeBar(host, clock, signal),
    createWarnings(host, notices.notify, signal),
    notices.element,
    statusBar.element,
    why.panel,
    measures.details.element,
    workspace.grip,
  );
  element.append(root);
  signal.addEventListener('abort', () => root.remove());

  if (host.can('load'))
    acceptFiles(host, root, (event) => stage.sideAt(event), notices.notify, signal);
  clock.onTick(() => loop.advance(), signal);
  host.onChange((changed) => {
    if (changed.has('images')) viewing.set({ mark: null });
    else if (changed.has('region') || changed.has('candidates') || changed.has('shownMetrics'))
      measure();
  }, signal);
  watchPixelRatio(repaint, signal);
  watchVisibility(
    root,
    (isVisible) => {
      if (isVisible) workspace.layOut();
      else errors.clear();
      loop.setVisible(isVisible);
      clock.setVisible(isVisible);
      frameBar.setVisible(isVisible);
    },
    signal,
  );
}
