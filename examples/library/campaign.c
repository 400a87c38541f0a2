/* Runs a fault campaign, lists the dangerous faults, and prints a run in which a transient is not masked:
 *     cc campaign.c $(pkg-config --cflags --libs ftx) -o campaign && ./campaign counter.blif */
#include <ftx/ftx.h>
#include <stdio.h>
#include <string.h>

static const char *item(const ftx_result *result, const char *list, size_t position, const char *key) {
    char path[100];
    snprintf(path, sizeof path, "%s/%zu/%s", list, position, key);
    return ftx_result_string(result, path);
}

static void print_dangerous(const ftx_result *campaign) {
    size_t count = ftx_result_count(campaign, "faults");
    printf("%.0f of %zu faults are dangerous\n", ftx_result_number(campaign, "classes/dangerous"), count);
    for (size_t i = 0; i < count; i++)
        if (strcmp(item(campaign, "faults", i, "class"), "dangerous") == 0)
            printf("  %s at %s\n", item(campaign, "faults", i, "model"), item(campaign, "faults", i, "site"));
}

static void print_counterexample(const ftx_result *check) {
    printf("output %s is lost in cycle %.0f\n", ftx_result_string(check, "run/lost/output"),
           ftx_result_number(check, "run/lost/source_cycle"));
    for (size_t i = 0; i < ftx_result_count(check, "run/faults"); i++)
        printf("  after a glitch at %s\n", item(check, "run/faults", i, "site"));
    for (size_t i = 0; i < ftx_result_count(check, "run/inputs"); i++)
        printf("  with %s = %s\n", item(check, "run/inputs", i, "port"), item(check, "run/inputs", i, "values"));
}

int main(int count, char **words) {
    ftx_result *campaign = NULL, *check = NULL;
    ftx_diag diag = {.text = "usage: campaign CIRCUIT"};
    bool failed = count != 2 ||
                  ftx_campaign((const char *[]){"--model", "stuck,seu", "--", words[1], NULL}, &campaign, &diag) ||
                  ftx_check_files((const char *[]){"--", words[1], NULL}, &check, &diag);
    if (failed) {
        fprintf(stderr, "%s%s%s\n", diag.file, diag.file[0] ? ": " : "", diag.text);
    } else {
        print_dangerous(campaign);
        if (ftx_result_answer(check) == FTX_NO)
            print_counterexample(check);
        else
            puts(ftx_result_string(check, "verdict"));
    }
    ftx_result_free(campaign);
    ftx_result_free(check);
    return failed;
}
