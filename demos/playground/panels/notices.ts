/** Messages above the view. Each topic has at most one. */
import { button, byId, element } from '../dom.js';

export interface Action {
  readonly label: string;
  run(): void;
}

export interface Notice {
  readonly text: string;
  readonly level?: 'error';
  readonly action?: Action;
}

export class Notices {
  private readonly shown = new Map<string, HTMLElement>();

  show(topic: string, { text, level, action }: Notice): void {
    this.hide(topic);
    const dismiss = Object.assign(
      button('×', () => this.hide(topic), 'icon'),
      { ariaLabel: 'Dismiss' },
    );
    const notice = element(
      'div',
      { className: `notice ${level ?? ''}`, role: level ? 'alert' : 'status' },
      element('p', {}, text),
      ...(action ? [button(action.label, action.run, 'primary')] : []),
      dismiss,
    );
    this.shown.set(topic, notice);
    byId('notices').append(notice);
  }

  hide(topic: string): void {
    this.shown.get(topic)?.remove();
    this.shown.delete(topic);
  }
}
