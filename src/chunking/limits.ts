/** Characters that a chunk aims to stay within. */
export const CHUNK_SIZE = 1200;

/** A chunk may grow to this where that keeps a function or a paragraph whole. */
export const STRETCHED_CHUNK_SIZE = 1500;

/** A longer line is cut into parts. */
export const LONGEST_WHOLE_LINE = 2400;

/** A table or a code block in prose stays whole up to this size. A larger one would crowd out a model's context. */
export const LARGEST_WHOLE_BLOCK = 6000;

/** A longer name is data, or a parser's mistake. */
export const LONGEST_NAME = 200;

/** Past one of the following, a file is cut as plain text. */
export const LARGEST_PARSED_FILE = 8_000_000;
export const LONGEST_PARSED_LINE = 100_000;
export const DEEPEST_NESTING = 1000;
export const PARSE_MILLISECONDS = 10_000;

/** Its message is the reason that the user is given. */
export class LimitExceeded extends Error {}
