#include <stdlib.h>

#include "campaign/waiver_file.h"
#include "report/campaign.h"
#include "report/fmeda.h"
#include "report/waivers.h"
#include "tests/fuzz/guard.h"

static void waive(pool *p, void *argument) {
    static const struct {
        const char *site, *module;
        fault_kind model;
        fault_class class;
    } faults[] = {{"y", "", FAULT_STUCK0, CLASS_DANGEROUS},
                  {"dbg.a", "dbg", FAULT_SEU, CLASS_UNKNOWN},
                  {"dbg.a+y", "dbg", FAULT_MCU, CLASS_DANGEROUS},
                  {"#q", "", FAULT_STUCK1, CLASS_LATENT},
                  {"idle", "", FAULT_SET, CLASS_SAFE}};
    const fuzzed_bytes *file = argument;
    campaign_result r = {.header = {.version = "", .circuit = "", .fingerprint = ""}};
    for (uint32_t i = 0; i < COUNT_OF(faults); i++)
        vec_push(p, &r.rows,
                 (fault_row){i, .site = faults[i].site, .module = faults[i].module, .rate = "1", .same_as = "",
                             .model = (uint8_t)faults[i].model, .class = (uint8_t)faults[i].class});
    text bytes = {.pool = p};
    text_bytes(&bytes, file->bytes, file->size);
    waivers_read(p, &r, "fuzzed", bytes);
    waivers_apply(p, &r);
    vec_each (row, &r.rows)
        if (waiver_of(&r, row) && (row->class == CLASS_SAFE || !*waiver_of(&r, row)->reason)) abort();
    report_campaign(p, &r, false, true);
    report_fmeda_csv(p, &r);
    report_html(p, &r);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) { return fuzz_bytes(waive, bytes, size); }
