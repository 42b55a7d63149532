// Counts all matches of a list of literals with Hyperscan, and prints the count and the median seconds.
// Usage: hyperscan NEEDLES TEXT ROUNDS, where each needle follows its length as a 32-bit word.

#include <hs/hs.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static void fail(const char *message) {
  fprintf(stderr, "%s\n", message);
  exit(1);
}

static char *read_file(const char *path, size_t *size) {
  FILE *file = fopen(path, "rb");
  if (!file) fail("cannot open a file");
  fseek(file, 0, SEEK_END);
  *size = ftell(file);
  rewind(file);
  char *bytes = malloc(*size);
  if (fread(bytes, 1, *size, file) != *size) fail("cannot read a file");
  fclose(file);
  return bytes;
}

static int count_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                       void *count) {
  ++*(size_t *)count;
  return 0;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int argc, char **argv) {
  if (argc != 4) fail("usage: hyperscan NEEDLES TEXT ROUNDS");
  size_t list_size, text_size;
  char *list = read_file(argv[1], &list_size);
  char *text = read_file(argv[2], &text_size);
  const char **needles = malloc(list_size * sizeof *needles);
  size_t *lengths = malloc(list_size * sizeof *lengths);
  unsigned *ids = malloc(list_size * sizeof *ids);
  unsigned needle_count = 0;
  for (size_t at = 0; at < list_size; needle_count++) {
    uint32_t length;
    memcpy(&length, list + at, sizeof length);
    needles[needle_count] = list + at + sizeof length;
    lengths[needle_count] = length;
    ids[needle_count] = needle_count;
    at += sizeof length + length;
  }

  hs_database_t *database;
  hs_compile_error_t *error;
  hs_scratch_t *scratch = NULL;
  if (hs_compile_lit_multi(needles, NULL, ids, lengths, needle_count, HS_MODE_BLOCK, NULL, &database,
                           &error) != HS_SUCCESS)
    fail(error->message);
  if (hs_alloc_scratch(database, &scratch) != HS_SUCCESS) fail("no scratch space");

  // The first round warms the caches, and is not counted.
  int rounds = atoi(argv[3]);
  double *seconds = malloc((rounds + 1) * sizeof *seconds);
  size_t count = 0;
  for (int round = 0; round <= rounds; round++) {
    double start = now();
    count = 0;
    if (hs_scan(database, text, text_size, 0, scratch, count_match, &count) != HS_SUCCESS)
      fail("the scan failed");
    seconds[round] = now() - start;
  }
  qsort(seconds + 1, rounds, sizeof *seconds, ascending);
  printf("%zu %f\n", count, seconds[1 + rounds / 2]);
}
