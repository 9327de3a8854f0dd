import { dollars } from "@/lib/client/money";

const BAR_STEP = 6;
const HEIGHT = 20;
const LEAST_HEIGHT = 2;
export const SPARKLINE_DAYS = 14;

/** Plain SVG: a table draws a hundred of these, and a chart library would be felt. */
export function Sparkline({ days }: { days: readonly string[] | undefined }) {
  const peak = days?.reduce((most, day) => (Number(day) > Number(most) ? day : most), "0") ?? "0";
  return (
    <svg
      role="img"
      aria-label={days ? `At most ${dollars(peak)} in a day` : "Loading"}
      width={SPARKLINE_DAYS * BAR_STEP}
      height={HEIGHT}
      className="shrink-0"
    >
      {days?.map((day, index) => {
        const spent = Number(day) > 0;
        const height = spent ? Math.max(LEAST_HEIGHT, (Number(day) / Number(peak)) * HEIGHT) : 1;
        return (
          <rect
            key={index}
            x={index * BAR_STEP}
            y={HEIGHT - height}
            width={BAR_STEP - 2}
            height={height}
            rx={0.5}
            className={spent ? "fill-spent/55 last:fill-spent" : "fill-line-strong"}
          />
        );
      })}
    </svg>
  );
}
