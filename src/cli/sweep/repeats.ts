/** The members of an ensemble tend to have one and the same thing to say, so each kind of message is told once. */
import { tell } from '../command.js';

export class Repeats {
  private readonly kinds = new Set<string>();
  private withheld = 0;

  constructor(private readonly isEnsemble: boolean) {}

  tell(level: 'warning' | 'error', label: string, message: string): void {
    const kind = message.replace(/-?\d[\d.]*(e[-+]?\d+)?/g, '0');
    if (this.isEnsemble && this.kinds.has(kind)) this.withheld++;
    else tell(`${level}: ${label}: ${message}`);
    this.kinds.add(kind);
  }

  finish(): void {
    if (this.withheld > 0)
      tell(`warning: other members had ${this.withheld} more such messages, which the table has.`);
  }
}
