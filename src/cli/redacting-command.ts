import { Command, type ErrorOptions } from "commander";

/** Commander quotes a mistyped argument in full. This hides the password, if it was a Redis URL. */
export class RedactingCommand extends Command {
  override error(message: string, options?: ErrorOptions): never {
    return super.error(message.replace(/(rediss?:|\/\/).*@|(?<==).*@/gis, "$1***@"), options);
  }
}
