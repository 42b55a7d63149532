// The rows of the README's table, in its order. Each is the mean of the comparisons that name it.

export const HEADLINES = {
  buffers: 'list the matches in 64 MiB: 49 needles and texts',
  'cold, 64 MiB': 'the same in 64 MiB of English, cold',
  'cold, 1 MiB': 'the same in 1 MiB, cold',
  sets: 'count 5 to 1,000 needles in 16 MiB',
  lists: 'count long and short lists in 16 MiB',
  tagging: 'tag words in chat-sized strings',
  signature: 'find a signature in an executable',
  rewriting: 'rewrite a URL in each line of a stream',
  masking: 'mask 50 secrets in chunks of 80 bytes',
  stops: 'watch tokens for 4 stop sequences',
  splitting: 'split a stream of JSON lines',
  'splitting, cold': 'the same, cold',
  'rare lines': "get a file's lines that have a rare word",
  'dense lines': 'get 99% of JSON lines, in batches',
  command: 'print the lines with a common word in 1 GiB',
} as const;

export type Headline = keyof typeof HEADLINES;
