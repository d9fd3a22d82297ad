#include "study/snapshot.h"

bsc_status bsc_record_snapshot(const Instance *instance, const Options *options, Record *result) {
    (void)instance;
    (void)options;
    (void)result;
    return BSC_OK;
}
