import { declarationOf } from "../../../machines/policies.ts";
import { kindOfInput } from "../../inputs/kind.ts";
import type { Input } from "../../scenario/prepare.ts";
import { type Settings, withPolicyKeys } from "../../scenario/settings.ts";
import type { Choices } from "./protocol.ts";

/** The settings that the user's own are laid over, and what to tell the user of them. */
interface StartingPoint {
  readonly settings: Settings;
  readonly notices: readonly string[];
}

const NONE: StartingPoint = { settings: {}, notices: [] };

/** A bare trace states no policy, so the page starts from the kind of system that it was recorded on. */
export function startingPointOf(input: Input, given: Settings, choices: Choices): StartingPoint {
  const flags = withPolicyKeys(given);
  const isSet = (...keys: string[]): boolean =>
    keys.some((key) => key in choices || flags[key] !== undefined);
  // Whoever gives ε and no policy is asking for the default one, `a`.
  const implied = isSet("epsilon", "policy.epsilon", "budget", "policy.budget") ? "a" : undefined;
  const named = flags["policy.name"] ?? (flags.policy as { name?: string } | undefined)?.name;
  const chosen = choices.policy?.split(":")[0] ?? (named as string | undefined) ?? implied;
  const { kind, hasRecordedStarts, settings } = kindOfInput(input);
  switch (kind) {
    case "batch": {
      const { policy: simulated, ...size } = settings;
      const isSizedHere = Object.keys(size).length > 0 && !isSet("machines", "load");
      const isAsRecorded = hasRecordedStarts && !isSet("demand");
      const policy = isAsRecorded ? "recorded" : simulated;
      const why = isAsRecorded
        ? "This is a batch trace, so it opens as it was recorded. To simulate a change, choose a scheduler such as easy."
        : `This is a batch trace with no recorded starts${hasRecordedStarts ? " for this demand" : ""}, so it opens under easy.`;
      return {
        settings: { ...(!chosen && { policy }), ...(isSizedHere && size) },
        notices: [
          ...(chosen ? [] : [why]),
          ...(isSizedHere ? ["The trace does not say how many processors there were. Set them above."] : []),
        ],
      };
    }
    case "requests":
      if (chosen && !declarationOf(chosen)?.runsOnServers) return NONE;
      return {
        settings,
        notices: chosen ? [] : ["This is a request log, so it opens as the service that it shows."],
      };
    case "other":
      return NONE;
  }
}
