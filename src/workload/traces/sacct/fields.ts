const DATE = /^(\d{9,14}|\d+[-/.]\d+[-/.]\d+[T -][\d:.+Z-]+|Unknown|None)$/;
const LENGTH = /^((\d+-)?(\d+:)?\d+:\d\d(\.\d+)?|UNLIMITED|Partition_Limit|INVALID|)$/;
const COUNT = /^([\d.]+[KMGTP]?|)$/;

/** What sacct prints in the fields that have a form of their own, by their names in lower case. */
const FORMS: readonly [fields: RegExp, form: RegExp][] = [
  [/^jobid(raw)?$/, /^\d+([_+][\d[\],%:.+-]*)?(\.[\w+]*)?$/],
  [/^(submit|eligible|start|end)$/, DATE],
  [/^elapsed$/, /^(\d+-)?(\d+:)?\d+:\d\d(\.\d+)?$|^INVALID$/],
  [/^(elapsedraw|ncpus|alloccpus)$/, /^[\d.]+[KM]?$/],
  [/^(timelimit|suspended|reserved|planned|cputime|(total|user|system|resv|planned)cpu)$/, LENGTH],
  [
    /^((cputime|resvcpu|plannedcpu)raw|n(nodes|tasks)|(alloc|req)nodes|reqcpus|[ug]id|priority|associd|dbindex)$/,
    COUNT,
  ],
  [/^timelimitraw$/, /^(\d+|UNLIMITED|Partition_Limit|INVALID|)$/],
  [/^state$/, /^[A-Z_]{4,}( by \d*)?\+?$/],
  [/^(derived)?exitcode$/, /^(\d+:\d+|)$/],
  [/^((alloc|req)tres|tresusage\w+)$/, /^([\w/:.-]+=\S*|)$/],
  [/^(partition|qos|cluster|nodelist)$/, /^(\S*|None assigned)$/],
  [/^$/, /^$/],
];

/** Users and administrators fill these as they please, and sacct escapes nothing. */
const FREE_TEXT =
  /^(jobname|constraints|(admin|system)?comment|submitline|workdir|extra|container|licenses|std(in|out|err))$/;

/** The form of a field's values, or "free" for any text at all. */
export function formOf(name: string): RegExp | "free" {
  const field = name.toLowerCase();
  return FREE_TEXT.test(field) ? "free" : (FORMS.find(([fields]) => fields.test(field))?.[1] ?? /^.*$/);
}

/** Whether a field's value is never empty and is hard to mistake, so that it shows a record to have begun. */
export const isAnchor = (name: string): boolean => /^(jobid(raw)?|submit|eligible|start|end)$/i.test(name);

export const isDate = (text: string): boolean => DATE.test(text);

/** The columns of these fields, leaving out any that the header lacks. */
export function columnsOf(names: readonly string[], fields: readonly string[]): number[] {
  const lower = names.map((name) => name.toLowerCase());
  return fields.map((field) => lower.indexOf(field)).filter((column) => column >= 0);
}
