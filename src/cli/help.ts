export const HELP: string = `Usage: bmsearch [options] NEEDLE [FILE...]

Prints OFFSET:MATCH for each occurrence of NEEDLE, with FILE: in front when
there are several files. Without a FILE, or with -, it reads standard input.

What to find
  -e, --needle NEEDLE        a needle, which may start with -; may be repeated
  -f, --needle-list FILE     a needle on each line of FILE, as for grep
      --needle-file FILE     the bytes of FILE are one needle
      --hex                  needles are hex digits, with ? for any digit
                             and [N] for any N bytes
  -i, --ignore-case          match letters in any case
      --ignore-accents       match letters with or without accents
  -w, --word                 match whole words only
      --no-overlap           resume after each match
  -m, --max-count N          stop after N matches in a file; -1, never

Line mode: prints what grep -aF prints, and -c and -m count lines
      --lines                the matching lines
  -v, --invert-match         the other lines
  -x, --line-regexp          only where a match is the whole line
  -o, --only-matching        each match in place of its line
  -n, --line-number          the line's number before it
  -b, --byte-offset          the offset before each line, or with -o each match
  -A N, -B N, -C N           with N lines after, before, or around each
      --group-separator SEP  the line between groups of context (default: --);
                             --no-group-separator, none

Where to look
  -r, --recursive            the files under directories (default: .)
      --include GLOB         only files with such a name; also --exclude GLOB
                             and --exclude-dir GLOB
      --encoding NAME        such as windows-1251 (default: UTF-16 by its
                             byte-order mark, else UTF-8)
      --threads N            auto (default) takes several for a large file
      --shard K/N            only the K-th of N equal parts of each file

What to print
  -c, --count                only the number of matches
  -l, --files-with-matches   only the names of files that match; -L, the others
  -q, --quiet                nothing; stop at the first match
  -s, --no-messages          no message for a file that cannot be read
  -H, --with-filename        always name the file; -h or --no-filename, never
  -Z, --null                 a NUL after each name, for xargs -0
      --json                 one JSON object a line
      --color WHEN           auto (default; honours NO_COLOR), always or never
      --trace                the textbook algorithm step by step

      --engine NAME          auto (default), wasm or js
      --help, --version

Needles are literal. Outside line mode, matches may overlap, and control
characters are shown as escapes such as \\x1b; on a terminal they always are.
A lone CR ends a line only in a file whose first 64 KiB have no LF.
Exit status: 0 found, 1 not found, 2 error.

  bmsearch -r -w -C2 -e TODO -e FIXME --include '*.ts' src
  bmsearch -x -f a.txt b.txt    # the lines that two files share
  bmsearch --hex '48 8b ?? ?? e8' program
`;
