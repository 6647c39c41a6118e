/** Something that the operator must put right. The command line prints the message without a stack. */
export class StartupError extends Error {}
