//===- Library.cpp - The compiled parts of strings and containers ---------===//
//
// A setup builds real objects, and a container stays valid only if the library
// functions behind it do their work. The real ones cannot be called, since a
// program's addresses are not the machine's. These keep the same invariants in
// the simplest way: trees are not balanced, and bucket counts are not primes.
//
//===----------------------------------------------------------------------===//

#include "Model/Unit.h"

#include "llvm/IR/DebugInfo.h"
#include "llvm/Linker/Linker.h"

using namespace llvm;

namespace symflat::check {

/// The header's own version of this orders the addresses of different objects.
static constexpr StringLiteral IsOutsideString =
    "_ZNKSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEE11_M_disjunctEPKc";

static constexpr StringLiteral LibraryText = R"(
typedef __SIZE_TYPE__ size_t;
typedef const unsigned char *Bytes;

size_t strlen(const char *s) {
  size_t n = 0;
  while (s[n]) ++n;
  return n;
}
int strncmp(const char *a, const char *b, size_t n) {
  for (size_t i = 0; i < n && (a[i] || b[i]); ++i)
    if (a[i] != b[i]) return ((Bytes)a)[i] - ((Bytes)b)[i];
  return 0;
}
int strcmp(const char *a, const char *b) { return strncmp(a, b, -1); }
int memcmp(const void *a, const void *b, size_t n) {
  for (size_t i = 0; i < n; ++i)
    if (((Bytes)a)[i] != ((Bytes)b)[i]) return ((Bytes)a)[i] - ((Bytes)b)[i];
  return 0;
}
void *memchr(const void *s, int c, size_t n) {
  for (size_t i = 0; i < n; ++i)
    if (((Bytes)s)[i] == (unsigned char)c) return (char *)s + i;
  return 0;
}
char *strcpy(char *to, const char *from) {
  return __builtin_memcpy(to, from, strlen(from) + 1);
}
char *strdup(const char *s) { return strcpy(__builtin_malloc(strlen(s) + 1), s); }

static unsigned long long random_state = 1;
void srand(unsigned seed) { random_state = seed; }
int rand(void) {
  random_state = random_state * 6364136223846793005 + 1442695040888963407;
  return random_state >> 33;
}

/* std::string. The members of std::allocator<char> do nothing. */
void _ZNSaIcEC1Ev(void *self) {}
void _ZNSaIcEC2Ev(void *self) {}
void _ZNSaIcEC1ERKS_(void *self, const void *other) {}
void _ZNSaIcEC2ERKS_(void *self, const void *other) {}
void _ZNSaIcED1Ev(void *self) {}
void _ZNSaIcED2Ev(void *self) {}
struct String { const char *text; size_t size; };
_Bool IS_OUTSIDE_STRING(const struct String *self, const char *p) {
  for (size_t i = 0; i <= self->size; ++i)
    if (self->text + i == p) return 0;
  return 1;
}

/* std::unordered_map and its like, in libstdc++. */
struct Policy { float load; size_t limit; };
struct Growth { _Bool grows; size_t buckets; };
size_t _ZNKSt8__detail20_Prime_rehash_policy11_M_next_bktEm(struct Policy *p,
                                                            size_t n) {
  return n | 1;
}
struct Growth _ZNKSt8__detail20_Prime_rehash_policy14_M_need_rehashEmmm(
    struct Policy *p, size_t buckets, size_t size, size_t more) {
  struct Growth g = {size + more > buckets * p->load, 0};
  g.buckets = (size_t)(2 * (size + more) / p->load) | 1;
  return g;
}
size_t _ZSt11_Hash_bytesPKvmm(Bytes s, size_t n, size_t hash) {
  while (n--) hash = hash * 31 + *s++;
  return hash;
}

/* std::list. */
typedef struct Link { struct Link *next, *prev; } Link;
void _ZNSt8__detail15_List_node_base7_M_hookEPS0_(Link *n, Link *before) {
  n->next = before, n->prev = before->prev;
  before->prev = before->prev->next = n;
}
void _ZNSt8__detail15_List_node_base9_M_unhookEv(Link *n) {
  n->prev->next = n->next, n->next->prev = n->prev;
}

/* std::map and its like. Only the header is red; its side[] are the ends. */
typedef struct Node { int black; struct Node *parent, *side[2]; } Node;
static Node *outermost(Node *n, int side) {
  while (n->side[side]) n = n->side[side];
  return n;
}
static Node *neighbour(Node *n, int side) {
  if (!n->black) return n->side[!side];
  if (n->side[side]) return outermost(n->side[side], !side);
  while (n->parent->black && n == n->parent->side[side]) n = n->parent;
  return n->parent;
}
static void find_ends(Node *header) {
  for (int side = 0; side < 2; ++side)
    header->side[side] = header->parent ? outermost(header->parent, side) : header;
}
Node *_ZSt18_Rb_tree_incrementPSt18_Rb_tree_node_base(Node *n) { return neighbour(n, 1); }
Node *_ZSt18_Rb_tree_incrementPKSt18_Rb_tree_node_base(Node *n) { return neighbour(n, 1); }
Node *_ZSt18_Rb_tree_decrementPSt18_Rb_tree_node_base(Node *n) { return neighbour(n, 0); }
Node *_ZSt18_Rb_tree_decrementPKSt18_Rb_tree_node_base(Node *n) { return neighbour(n, 0); }
void _ZSt29_Rb_tree_insert_and_rebalancebPSt18_Rb_tree_node_baseS0_RS_(
    _Bool left, Node *n, Node *parent, Node *header) {
  n->black = 1, n->parent = parent, n->side[0] = n->side[1] = 0;
  *(parent == header ? &header->parent : &parent->side[!left]) = n;
  find_ends(header);
}
Node *_ZSt28_Rb_tree_rebalance_for_erasePSt18_Rb_tree_node_baseRS_(
    Node *n, Node *header) {
  Node *heir = n->side[0] ? n->side[0] : n->side[1], *parent = n->parent;
  if (n->side[0] && n->side[1])
    (n->side[1]->parent = outermost(heir, 1))->side[1] = n->side[1];
  if (heir) heir->parent = parent;
  *(parent == header ? &header->parent : &parent->side[parent->side[1] == n]) = heir;
  find_ends(header);
  return n;
}
)";

Error linkLibrary(Unit &Compiled, Arena &Storage) {
  Expected<Unit> Library = compile(
      {"library.c",
       ("#define IS_OUTSIDE_STRING " + IsOutsideString + LibraryText).str()},
      {"strlen"}, Storage);
  if (!Library)
    return Library.takeError();
  Module &M = *Library->IR;
  StripDebugInfo(M);
  M.getModuleFlagsMetadata()->eraseFromParent();
  M.setTargetTriple(Compiled.IR->getTargetTriple());
  for (StringRef Symbol : Compiled.Opaque.keys())
    if (Function *Unwanted = M.getFunction(Symbol))
      Unwanted->deleteBody();
  if (Function *Replaced = Compiled.IR->getFunction(IsOutsideString)) {
    Replaced->deleteBody();
    Replaced->setComdat(nullptr);
  }
  if (Linker::linkModules(*Compiled.IR, std::move(Library->IR),
                          Linker::LinkOnlyNeeded))
    return createStringError("cannot link the library's functions");
  return Error::success();
}

} // namespace symflat::check
