#include <dirent.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/hash.h"
#include "base/names.h"
#include "base/parallel.h"
#include "base/process.h"
#include "tests/support/testing.h"

static void count_call(void *calls) { ++*(int *)calls; }

static void allocate_then_fail(pool *p, void *calls) {
    pool *child = pool_new(pool_new(p));
    pool_alloc(child, 1000, 1);
    pool_defer(child, count_call, calls);
    fail_at(child, (place){"a.blif", 3, 7}, "no %s", "good");
}

POOL_TEST(pool, a_failure_names_its_place_and_leaks_nothing) {
    size_t before = pool_supervisor(p)->allocated;
    int calls = 0;
    pool *attempt = pool_new(p);
    ftx_diag diag = expect_refusal(attempt, allocate_then_fail, &calls, "no good");
    cr_assert(strcmp(diag.file, "a.blif") == 0 && diag.line == 3 && diag.column == 7);
    pool_free(attempt);
    cr_assert_eq(calls, 1);
    cr_assert_eq(pool_supervisor(p)->allocated, before);
}

static void allocate(pool *p, void *count) { pool_alloc(p, *(size_t *)count, 16); }

POOL_TEST(pool, the_cap_and_overflow_are_out_of_memory) {
    ftx_diag diag;
    cr_assert_eq(pool_try(p, allocate, &(size_t){SIZE_MAX / 8}, &diag), FTX_NO_MEMORY);
    pool_supervisor(p)->memory_cap = 1 << 20;
    cr_assert_eq(pool_try(p, allocate, &(size_t){1 << 20}, &diag), FTX_NO_MEMORY);
    cr_assert_eq(pool_try(p, allocate, &(size_t){1 << 10}, &diag), FTX_OK);
}

POOL_TEST(names, keep_their_numbers_as_the_table_grows) {
    name_table *names = names_new(p);
    for (name_id i = 1; i < 5000; i++) cr_assert_eq(names_add(names, pool_printf(p, "n%u", i)), i);
    cr_assert_eq(names_find(names, "n1234", 4), 123);
    cr_assert_eq(names_find(names, "n0", 2), NO_NAME);
    cr_assert_str_eq(names_text(names, 4999), "n4999");
}

POOL_TEST(map, keeps_the_first_value) {
    hash_map map = {.pool = p};
    for (uint32_t i = 0; i < 1000; i++) map_at(&map, i % 300, i);
    cr_assert_eq(map.count, 300);
    cr_assert_eq(*map_find(&map, 299), 299);
    cr_assert_null(map_find(&map, 300));
}

Test(glob, only_star_and_question_mark_are_special) {
    cr_assert(glob_matches("q[3]", "q[3]") && !glob_matches("q[3]", "q3"));
    cr_assert(glob_matches("*.vote.*", "r0.q.vote.g1") && !glob_matches("*.vote", "r0.vote.g1"));
    cr_assert(glob_matches("a*b*c", "abbbcbc") && glob_matches("z?hler", "z\xc3\xa4hler") && !glob_matches("?", ""));
}

static int entries_in(const char *folder) {
    int count = -2;
    DIR *listing = opendir(folder);
    while (readdir(listing)) count++;
    closedir(listing);
    return count;
}

POOL_TEST(file, a_draft_leaves_nothing_until_it_is_published) {
    const char *folder = file_scratch_folder(p), *path = pool_printf(p, "%s/out", folder);
    file_write(p, path, "old", 3);
    chmod(path, 0600);
    pool *abandoned = pool_new(p);
    file_draft_new(abandoned, path, "new", 3);
    pool_free(abandoned);
    cr_assert_str_eq(file_read(p, path).at, "old");
    cr_assert_eq(entries_in(folder), 1);

    const char *link = pool_printf(p, "%s/link", folder);
    cr_assert_eq(symlink("out", link), 0);
    file_write(p, link, "new", 3);
    struct stat about;
    cr_assert(stat(path, &about) == 0 && (about.st_mode & 0777) == 0600);
    cr_assert_str_eq(file_read(p, path).at, "new");
}

POOL_TEST(file, byte_order_marks_change_nothing) {
    const char *path = pool_printf(p, "%s/in", file_scratch_folder(p));
    file_write(p, path, "\xef\xbb\xbfhi", 5);
    cr_assert_str_eq(file_read_text(p, path).at, "hi");
    file_write(p, path, "\xff\xfeh\0i\0", 6);
    cr_assert_str_eq(file_read_text(p, path).at, "hi");
    file_write(p, path, "\xfe\xff\0h\0i", 6);
    cr_assert_str_eq(file_read_text(p, path).at, "hi");
}

POOL_TEST(process, arguments_are_not_expanded) {
    process_result echoed = process_run(p, (const char *[]){"echo", "$HOME; *", NULL}, NULL);
    cr_assert(echoed.started && echoed.status == 0);
    cr_assert_str_eq(echoed.output.at, "$HOME; *\n");
    cr_assert_not(process_run(p, (const char *[]){"ftx-no-such-program", NULL}, NULL).started);
}

static void second_worker_fails(pool *own, void *done, unsigned worker) {
    if (worker == 1) fail_at(own, NOWHERE, "worker 1");
    ++*(atomic_int *)done;
}

static void run_three(pool *p, void *done) { parallel_run(p, 3, second_worker_fails, done); }

POOL_TEST(parallel, a_failure_reaches_the_caller_after_all_have_ended) {
    atomic_int done = 0;
    expect_refusal(p, run_three, &done, "worker 1");
    cr_assert_eq(done, 2);
}
