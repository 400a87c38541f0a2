/* Interns strings, so that a name is a small number. */
#include "base/names.h"

#include <string.h>

#include "base/hash.h"

typedef struct {
    uint32_t hash;
    name_id name;
} slot;

struct name_table {
    pool *pool;
    string_vec texts;
    slot *slots;
    size_t mask;
    char *room; /* the unused end of the latest chunk */
    size_t room_size, chunk_size;
};

enum { FIRST_SLOTS = 64, FIRST_CHUNK = 1 << 10, LARGEST_CHUNK = 1 << 20 };

name_table *names_new(pool *p) {
    name_table *names = NEW(p, name_table);
    *names = (name_table){
        .pool = p, .slots = NEW_ARRAY(p, slot, FIRST_SLOTS), .mask = FIRST_SLOTS - 1, .chunk_size = FIRST_CHUNK};
    vec_push(p, &names->texts, "");
    return names;
}

static slot *slot_of(const name_table *names, const char *bytes, size_t length, uint32_t hash) {
    for (size_t i = hash;; i++) {
        slot *s = &names->slots[i & names->mask];
        if (!s->name) return s;
        if (s->hash != hash) continue;
        const char *known = names->texts.at[s->name];
        if (strnlen(known, length + 1) == length && memcmp(known, bytes, length) == 0) return s;
    }
}

static void grow(name_table *names) {
    size_t mask = names->mask * 2 + 1;
    slot *slots = NEW_ARRAY(names->pool, slot, mask + 1);
    for (size_t old = 0; old <= names->mask; old++) {
        if (!names->slots[old].name) continue;
        size_t i = names->slots[old].hash;
        while (slots[i & mask].name) i++;
        slots[i & mask] = names->slots[old];
    }
    pool_release(names->slots);
    names->slots = slots;
    names->mask = mask;
}

static const char *store(name_table *names, const char *bytes, size_t length) {
    if (length >= names->room_size) {
        if (names->chunk_size < LARGEST_CHUNK) names->chunk_size *= 2;
        size_t size = length < names->chunk_size ? names->chunk_size : length + 1;
        names->room = pool_alloc(names->pool, size, 1);
        names->room_size = size;
    }
    char *copy = memcpy(names->room, bytes, length);
    names->room += length + 1;
    names->room_size -= length + 1;
    return copy;
}

name_id names_intern(name_table *names, const char *bytes, size_t length) {
    if (!length) return NO_NAME;
    if (names->texts.count * 2 > names->mask) grow(names);
    uint32_t hash = (uint32_t)hash_bytes(bytes, length);
    slot *s = slot_of(names, bytes, length, hash);
    if (!s->name) {
        vec_push(names->pool, &names->texts, store(names, bytes, length));
        *s = (slot){hash, (name_id)names->texts.count - 1};
    }
    return s->name;
}

name_id names_add(name_table *names, const char *string) { return names_intern(names, string, strlen(string)); }

name_id names_find(const name_table *names, const char *bytes, size_t length) {
    return length ? slot_of(names, bytes, length, (uint32_t)hash_bytes(bytes, length))->name : NO_NAME;
}

const char *names_text(const name_table *names, name_id name) { return names->texts.at[name]; }

size_t names_count(const name_table *names) { return names->texts.count; }
