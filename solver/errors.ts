/** The user's input or usage is at fault. The message names the file, place and cause. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** The problem's rules cannot all hold. The message names those that clash. */
export class InfeasibleError extends Error {
  override readonly name = 'InfeasibleError';
}

/** A failure that the message explains in full, such as an unreachable server. */
export class OperationError extends Error {
  override readonly name = 'OperationError';
}
