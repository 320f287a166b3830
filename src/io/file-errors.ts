import { InputError } from "../base/errors.ts";

const EXPLANATIONS: Readonly<Record<string, [problem: string, remedy: string]>> = {
  ENOENT: ["There is no such file or folder.", "Check the path."],
  ENOTDIR: ["Part of the path is not a folder.", "Check the path."],
  EISDIR: ["This is a folder.", "Name a file."],
  EACCES: ["Permission denied.", "Check its permissions, or use another path."],
  EPERM: ["Permission denied.", "Check its permissions, or use another path."],
  EROFS: ["The disk is read-only.", "Use another path."],
  ENOSPC: ["The disk is full.", "Free some space, or write to another disk."],
  EDQUOT: ["The disk quota is used up.", "Free some space, or write to another disk."],
  EFBIG: ["The file has reached the largest size allowed.", "Raise the limit, or write to another disk."],
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Puts a system error in plain words, and returns any other error as it is. */
export function explainFileError(error: unknown, file: string): unknown {
  if (!(error instanceof Error && "syscall" in error)) return error;
  const [problem, remedy] = EXPLANATIONS[errorCode(error) ?? ""] ?? [error.message, "Check the path."];
  return new InputError(problem, remedy, { file });
}
