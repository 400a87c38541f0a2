/* Finds and runs ftx-verifier, without whose acceptance no certificate appears. */
#include "certs/verifier.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/process.h"

enum { VERIFIER_VALID, VERIFIER_INVALID, VERIFIER_UNREADABLE, VERIFIER_NO_MEMORY };

/* The bin folder of the prefix that libftx is installed in, as prefix/lib or prefix/lib/ARCH; none outside libftx. */
static const char *folders_near_library(pool *p) {
    static const char marker = 0;
    Dl_info about;
    const char *name = dladdr(&marker, &about) && about.dli_fname ? strstr(about.dli_fname, "/libftx.so") : NULL;
    if (!name) return "";
    int length = (int)(name - about.dli_fname);
    return pool_printf(p, "%.*s/../bin:%.*s/../../bin", length, about.dli_fname, length, about.dli_fname);
}

const char *verifier_find(pool *p) {
    const char *chosen = getenv("FTX_VERIFIER"), *search = getenv("PATH");
    if (chosen && *chosen) {
        if (access(chosen, X_OK) != 0) fail_at(p, NOWHERE, "FTX_VERIFIER names '%s', which cannot be run", chosen);
        return chosen;
    }
    for (const char *folders =
             pool_printf(p, "%s:%s:%s", process_own_folder(p), folders_near_library(p), search ? search : "");
         *folders;) {
        size_t length = strcspn(folders, ":");
        const char *path = pool_printf(p, "%.*s/ftx-verifier", (int)length, folders);
        if (length && access(path, X_OK) == 0) return path;
        folders += length + (folders[length] == ':');
    }
    fail_at(p, NOWHERE,
            "ftx-verifier is missing: it is neither beside ftx nor on PATH. It is extracted from the proofs, so build "
            "with -DFTX_PROOFS=ON, which needs the packages coq, libcoq-core-ocaml-dev and ocaml-findlib");
}

validation verifier_run(pool *p, const char *certificate_path) {
    const char *path = certificate_path[0] == '-' ? pool_printf(p, "./%s", certificate_path) : certificate_path;
    report_progress(p, "validating the certificate");
    process_result ran = process_run(p, (const char *[]){verifier_find(p), path, NULL}, NULL);
    const char *said = text_string(&ran.output), *invalid = "invalid: ";
    const char *first_line = pool_printf(p, "%.*s", (int)strcspn(said, "\n"), said);
    if (ran.started && ran.status == VERIFIER_VALID && strcmp(first_line, "valid") == 0)
        return (validation){true, NULL};
    if (ran.status == VERIFIER_INVALID && strncmp(first_line, invalid, strlen(invalid)) == 0)
        return (validation){false, first_line + strlen(invalid)};
    if (ran.status == VERIFIER_NO_MEMORY) fail(p, FTX_NO_MEMORY, "ftx-verifier ran out of memory");
    fail(p, FTX_INTERNAL, "ftx-verifier ended with status %d and no answer: %s", ran.status, first_line);
}

validation certificate_offer(pool *p, const char *path, const claim *c, const text *evidence) {
    if (strcmp(path, "-") == 0) fail_at(p, NOWHERE, "a certificate needs a file: standard output has the verdict");
    pool *scratch = pool_new(p);
    text whole = certificate_text(scratch, c, evidence);
    file_draft *draft = file_draft_new(scratch, path, whole.at, whole.count);
    pool_release(whole.at);
    validation result = verifier_run(p, file_draft_path(draft));
    if (result.valid) file_draft_publish(draft);
    pool_free(scratch);
    return result;
}

void certificate_publish(pool *p, const char *path, const claim *c, const text *evidence) {
    validation result = certificate_offer(p, path, c, evidence);
    if (!result.valid) fail(p, FTX_INTERNAL, "the verifier refused the certificate: %s", result.reason);
}

text certificate_validated(pool *kept, pool *p, const claim *c, const text *evidence) {
    const char *path = pool_printf(p, "%s/certificate", file_scratch_folder(p));
    certificate_publish(p, path, c, evidence);
    return file_read(kept, path);
}
