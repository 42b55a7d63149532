export const HELP: string = `Usage: bmsearch [options] NEEDLE [FILE...]

Prints OFFSET:MATCH for each occurrence of NEEDLE, with FILE: in front when
there are several files. Without a FILE, or with -, it reads standard input.
Offsets count the file's own bytes from 0.

The needle
  -e, --needle NEEDLE       a needle, which may start with -; may be repeated
  -f, --needle-file FILE    the bytes of FILE are the needle
      --needle-list FILE    a needle on each line of FILE; may be repeated
      --hex                 the needle is hex digits; matches are shown as hex
  -i, --ignore-case         match letters in any case
  -w, --word                match whole words only
      --encoding NAME       the files' encoding, such as windows-1251 (default:
                            UTF-16 by its byte-order mark, else UTF-8)
      --no-overlap          resume after each match, as grep does
  -m, --max-count N         stop after N matches in a file

The input
  -r, --recursive           search the files under directories (default: .)
      --threads N           auto (default) takes several for a large file
      --shard K/N           only the K-th of N equal parts of each file

The output
  -c, --count               only the number of matches (not of lines)
  -n, --line-number         each matching line once, as LINE:TEXT
  -l, --files-with-matches  only the names of files that match
  -q, --quiet               nothing; stop at the first match
      --json                one JSON object a line
      --color WHEN          auto (default; honours NO_COLOR), always or never
      --trace               the textbook algorithm step by step, on short input

      --engine NAME         auto (default), wasm or js
  -h, --help                this text
      --version             the version

Unlike grep, it counts matches rather than lines, matches may overlap, and
control characters are shown as escapes such as \\x1b.

Exit status: 0 found, 1 not found, 2 error.

Examples
  bmsearch -n -i error server.log
  bmsearch -r -w -e TODO -e FIXME src
  bmsearch --hex '89 50 4e 47' disk.img
  echo 'here is a simple example' | bmsearch --trace example
`;
