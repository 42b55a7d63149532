// The flags of GNU grep that the command lacks, each with the nearest way.

const ADVICE: Readonly<Record<string, string>> = {
  '-E --extended-regexp -G --basic-regexp -P --perl-regexp':
    'needles are literal, so give each alternative with its own -e',
  '-o --only-matching -b --byte-offset':
    'without --lines or -n it prints each match with its offset; add --no-overlap for those of grep -ob',
  '-x --line-regexp': 'the nearest is -w, for whole words',
  '-y': 'use -i',
  '--no-ignore-case': 'leave out -i',
  '-R --dereference-recursive': 'use -r, which follows only the links that it is given',
  '-d --directories': 'use -r to enter directories, and --exclude-dir to skip some',
  '-D --devices': '-r skips devices, and any that you name is read',
  '--exclude-from': 'give each pattern with its own --exclude',
  '-I --binary-files': 'binary files are searched like any other, so leave them out with --exclude',
  '-U --binary -u --unix-byte-offsets': 'files are always read as they are, so leave it out',
  '-s --no-messages': 'send the messages away with 2>/dev/null',
  '-z --null-data': 'lines end at LF, CRLF or CR, so turn NULs into those with tr',
  '-T --initial-tab': 'lay the output out from --json',
  '--label': 'standard input has no other name, so leave it out with --no-filename',
  '--group-separator --no-group-separator':
    'groups are always parted by --, and in --json by nothing',
  '-V': 'use --version',
  '-0 -1 -2 -3 -4 -5 -6 -7 -8 -9':
    'use -C N for N lines of context, or -e before a needle that is a number',
};

export function adviceForGrepFlag(spelling: string): string | undefined {
  return Object.entries(ADVICE).find(([flags]): boolean =>
    flags.split(' ').includes(spelling),
  )?.[1];
}
