/* The journal from which a campaign resumes: its lines, their checksums, and appending them safely. */
#include "campaign/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/hash.h"
#include "faultsem/problem.h"
#include "faultsem/simulator.h"

/* The versions differ only in how the circuit files were read. */
#define MAGIC "ftx-journal 2 "
#define MAGIC_1 "ftx-journal 1 "
enum { CHECKSUM_DIGITS = 16, LONGEST_WITNESS = 16 * MOST_CYCLES };
static const double sync_interval = 1;

struct journal {
    const char *path, *header, *report;
    hash_map tasks; /* from a stage and a first fault to a place in `records` */
    string_vec records;
    size_t kept; /* bytes, up to the end of the last whole task */
    int descriptor;
    pthread_mutex_t lock;
    double last_sync;
};

static uint64_t task_key(uint64_t stage, uint64_t first_fault) { return stage << 32 | first_fault; }

static void read_record(pool *p, journal *j, const char *record) {
    char *rest;
    uint64_t stage = strtoull(record, &rest, 10);
    *map_at(&j->tasks, task_key(stage, strtoull(rest, NULL, 10)), 0) = (uint32_t)j->records.count;
    vec_push(p, &j->records, rest);
}

static bool begins_with(const char *bytes, size_t size, const char *magic) {
    return size >= strlen(magic) && !memcmp(bytes, magic, strlen(magic));
}

bool journal_recognise(const char *bytes, size_t size) {
    return begins_with(bytes, size, MAGIC) || begins_with(bytes, size, MAGIC_1);
}

bool journal_is_version_1(const char *path) {
    char opening[sizeof MAGIC_1];
    int descriptor = file_is_plain(path) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor < 0) return false;
    ssize_t size = read(descriptor, opening, sizeof opening);
    close(descriptor);
    return size > 0 && begins_with(opening, (size_t)size, MAGIC_1);
}

journal *journal_parse(pool *p, const char *path, const char *bytes, size_t size) {
    if (!journal_recognise(bytes, size))
        fail_at(p, (place){path, 1, 1}, "this is no journal of ftx, and is left as it is");
    journal *j = NEW(p, journal);
    *j = (journal){.path = path, .header = "", .tasks = {.pool = p}, .descriptor = -1};
    char *copy = memcpy(NEW_ARRAY(p, char, size + 1), bytes, size), *end;
    size_t number = 1;
    /* A last line without its newline was cut off by a kill. */
    for (char *line = copy; (end = memchr(line, '\n', size - (size_t)(line - copy))); line = end + 1, number++) {
        *end = '\0';
        if (end > line && end[-1] == '\r') end[-1] = '\0';
        size_t length = strlen(line);
        const char *body = length > CHECKSUM_DIGITS ? line + CHECKSUM_DIGITS + 1 : "";
        if (number == 1) {
            j->header = line;
        } else if (!*body || strtoull(line, NULL, 16) != hash_bytes(body, strlen(body))) {
            warn_at(p, (place){path, number, 0}, "this line is damaged, and is ignored");
        } else if (*body == '{') {
            j->report = body;
            continue;
        } else {
            read_record(p, j, body);
        }
        j->kept = (size_t)(end + 1 - copy);
    }
    return j;
}

const char *journal_report(const journal *j) { return j->report; }

static _Noreturn void refuse(pool *p, const char *path, const char *doing, int cause) {
    fail_at(p, (place){.file = path}, "cannot %s the journal: %s", doing, strerror(cause));
}

static void close_journal(void *opened) {
    int descriptor = *(int *)opened;
    fdatasync(descriptor);
    close(descriptor);
}

/* Returns an errno. A line that does not fit is taken back. */
static int append(journal *j, const char *bytes, size_t count) {
    for (size_t done = 0; done < count;) {
        ssize_t written = write(j->descriptor, bytes + done, count - done);
        if (written >= 0) done += (size_t)written;
        if (written >= 0 || errno == EINTR) continue;
        int cause = errno;
        return ftruncate(j->descriptor, (off_t)j->kept) == 0 ? cause : errno;
    }
    j->kept += count;
    if (clock_seconds() < j->last_sync + sync_interval) return 0;
    j->last_sync = clock_seconds();
    return fdatasync(j->descriptor) == 0 ? 0 : errno;
}

journal *journal_open(pool *p, const char *path, const char *identity) {
    int *descriptor = NEW(p, int);
    struct stat about;
    if (strcmp(path, "-") == 0 || (stat(path, &about) == 0 && !S_ISREG(about.st_mode)))
        fail_at(p, NOWHERE, "--journal needs a plain file, not '%s'", path);
    *descriptor = open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0666);
    if (*descriptor < 0) refuse(p, path, "open", errno);
    pool_defer(p, close_journal, descriptor);
    /* Some cluster file systems have no locks at all. */
    if (flock(*descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        fail_at(p, (place){.file = path}, "another run is writing this journal");

    const char *header = pool_printf(p, "%s%s\n", journal_is_version_1(path) ? MAGIC_1 : MAGIC, identity);
    size_t length = strlen(header);
    text old = file_read(p, path);
    bool is_new = old.count < length && strncmp(text_string(&old), header, old.count) == 0 &&
                  strlen(text_string(&old)) == old.count;
    journal *j = is_new ? journal_parse(p, path, header, length) : journal_parse(p, path, old.at, old.count);
    if (strlen(j->header) != length - 1 || strncmp(j->header, header, length - 1) != 0)
        fail_at(p, (place){path, 1, 0},
                "this journal belongs to another campaign or shard: the circuits, the options or the version of ftx "
                "differ. Name a new file, or remove this one");
    pool_release(old.at);
    j->descriptor = *descriptor;
    pthread_mutex_init(&j->lock, NULL);
    if (is_new) j->kept = 0;
    int cause = ftruncate(j->descriptor, (off_t)j->kept) != 0 ? errno : is_new ? append(j, header, length) : 0;
    if (cause) refuse(p, path, "write", cause);
    return j;
}

static void write_line(pool *p, journal *j, const text *body) {
    text line = {.pool = p};
    text_printf(&line, "%016" PRIx64 " ", hash_bytes(body->at, body->count));
    text_bytes(&line, body->at, body->count);
    text_char(&line, '\n');
    pthread_mutex_lock(&j->lock);
    int cause = append(j, line.at, line.count);
    pthread_mutex_unlock(&j->lock);
    pool_release(line.at);
    if (cause) refuse(p, j->path, "write", cause);
}

void journal_record(pool *p, journal *j, unsigned stage, const u32_vec *indices, const finding *findings) {
    text body = {.pool = p};
    text_number(&body, stage);
    vec_each (index, indices) {
        const finding *f = &findings[*index];
        text_printf(&body, " %u %u %u %u %u %u %" PRIu64 " %u %u %s;", *index, f->yes, f->no, f->method, f->vectors,
                    f->witness.cycles, f->witness.seed, f->witness.lane, f->witness.start,
                    f->witness.bits ? f->witness.bits : "-");
    }
    write_line(p, j, &body);
    pool_release(body.at);
}

void journal_conclude(pool *p, journal *j, const text *report_line) { write_line(p, j, report_line); }

static bool read_finding(pool *p, const char **rest, uint32_t index, finding *f) {
    const uint64_t most[] = {UINT32_MAX,
                             ASK_ALL | ASK_DETAILS | SEEN_IN_CELLS,
                             ASK_ALL | ASK_DETAILS | SEEN_IN_CELLS,
                             METHOD_COUNT - 1,
                             VECTORS_LOSE | VECTORS_ALARM,
                             LONGEST_WITNESS,
                             UINT64_MAX,
                             LANES - 1,
                             LONGEST_WITNESS};
    uint64_t n[COUNT_OF(most)];
    for (size_t i = 0; i < COUNT_OF(most); i++) {
        char *end;
        n[i] = strtoull(*rest, &end, 10);
        if (end == *rest || *end != ' ' || n[i] > most[i]) return false;
        *rest = end + 1;
    }
    size_t length = strcspn(*rest, ";");
    if (n[0] != index || !(*rest)[length] || n[1] & n[2]) return false;
    const char *bits = **rest == '-' ? NULL : pool_printf(p, "%.*s", (int)length, *rest);
    *f = (finding){(question_set)n[1], (question_set)n[2], (method)n[3], (uint32_t)n[4],
                   (witness){(uint32_t)n[5], n[6], (uint32_t)n[7], (uint32_t)n[8], bits}};
    *rest += length + 1;
    return true;
}

bool journal_recall(pool *p, const journal *j, unsigned stage, const u32_vec *indices, finding *findings) {
    const uint32_t *position = map_find(&j->tasks, task_key(stage, indices->at[0]));
    if (!position) return false;
    const char *rest = j->records.at[*position];
    finding *read = NEW_ARRAY(p, finding, indices->count);
    bool whole = true;
    for (size_t i = 0; i < indices->count && whole; i++) whole = read_finding(p, &rest, indices->at[i], &read[i]);
    whole = whole && !*rest;
    for (size_t i = 0; i < indices->count && whole; i++) {
        /* What the structure says of the details is not in a journal of version 1. */
        read[i].no |= findings[indices->at[i]].no & ASK_DETAILS & ~read[i].yes;
        findings[indices->at[i]] = read[i];
    }
    pool_release(read);
    return whole;
}
