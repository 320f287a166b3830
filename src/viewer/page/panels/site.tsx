import type { JSX } from "preact";
import { type SiteMoment, siteMoment } from "../../../analysis/state/site-moment.ts";
import { groupInWords, limitInWords, usageInWords } from "../../../analysis/wording/site.ts";
import { formatCount } from "../../../base/format.ts";
import { Card } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import type { PanelProps } from "../views/view.ts";

const MOST_LINES = 3;

function siteAtCursor({ player, ruler }: OpenRun): SiteMoment {
  const { state, tick } = player.moment.value;
  return siteMoment(state, tick, ruler)!;
}

/** The users and queues whose limits block a job at the cursor. */
export function Limits({ run }: PanelProps): JSX.Element {
  const { limits } = siteAtCursor(run);
  const blocked = limits.reduce((sum, limit) => sum + limit.blocked, 0);
  const lines = limits.map(
    (limit) =>
      `${groupInWords(limit.kind, limit.name)}: ${limitInWords(limit)}; ${formatCount(limit.blocked)} blocked`,
  );
  const about = blocked > 0 ? `${formatCount(blocked, "job")} blocked` : "No limit blocks a job.";
  return <ShortList name="limits" title="At a limit" about={about} lines={lines} />;
}

/** The users with the most usage at the cursor, whose jobs stand last in the queue. */
export function FairShare({ run }: PanelProps): JSX.Element {
  const { usage = [] } = siteAtCursor(run);
  const lines = usage
    .filter((each) => each.usage > 0)
    .reverse()
    .map((each) => `${groupInWords("user", each.user)}: ${usageInWords(each.usage, run.ruler)}`);
  const about = lines.length > 0 ? "Decayed processor-time." : "Nobody has any yet.";
  return <ShortList name="usage" title="Most usage" about={about} lines={lines} />;
}

function ShortList({
  lines,
  ...card
}: {
  name: string;
  title: string;
  about: string;
  lines: string[];
}): JSX.Element {
  return (
    <Card {...card} isEmpty={lines.length === 0}>
      <ul>
        {lines.slice(0, MOST_LINES).map((line) => (
          <li key={line}>{line}</li>
        ))}
        {lines.length > MOST_LINES && <li class="hint">and {formatCount(lines.length - MOST_LINES)} more</li>}
      </ul>
    </Card>
  );
}
