import { Timeline } from "@/lib/domain/timeline";
import { now } from "@/lib/platform/clock";

export interface Appointment {
  atMs: number;
  run(): Promise<unknown>;
}

/** What the demo's agents and people will do next. The past month and the live traffic share one. */
export class Agenda extends Timeline<Appointment> {
  at(atMs: number, run: Appointment["run"]): void {
    this.add({ atMs: Math.round(atMs), run });
  }

  after(delayMs: number, run: Appointment["run"]): void {
    this.at(now().getTime() + delayMs, run);
  }

  /** `pauseMs` is asked again before each turn. */
  repeat(pauseMs: () => number, run: Appointment["run"]): void {
    this.after(pauseMs(), () => {
      this.repeat(pauseMs, run);
      return run();
    });
  }
}
