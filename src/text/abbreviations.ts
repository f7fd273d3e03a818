/** Each row is a word and the short forms that code uses for it. All of a row are one term. */
export const ABBREVIATIONS = `
  address addr, allocate alloc allocation, application app, argument arg, asynchronous async, attribute attr,
  authenticate auth authentication, average avg, boolean bool, buffer buf, button btn, calculate calc, callback cb,
  certificate cert, character char, coefficient coeff, column col, command cmd, compare cmp comparison,
  condition cond, configuration config conf cfg, connection conn, constant const, context ctx, coordinate coord,
  current curr, database db, declaration decl, delete del, dependency dep, destination dest dst, dictionary dict,
  difference diff, dimension dim, directory dir folder, document doc, element elem, environment env, error err,
  evaluate eval, exception exc, execute exec, expression expr, extension ext, format fmt, function func,
  image img, implementation impl, index idx indices, information info, initialize init initialise, integer int,
  iterate iter iterator, language lang, length len, library lib, manager mgr, maximum max, memory mem, message msg,
  minimum min, multiply mul multiplication, number num, object obj, operation op operator, option opt, package pkg,
  parameter param, password passwd pwd, permission perm, pointer ptr, polynomial poly, position pos, previous prev,
  process proc, property prop, receive recv, reference ref, regex regexp, repository repo, representation repr,
  request req, response resp, source src, specification spec, statement stmt, string str, synchronous sync synchronize,
  temporary temp tmp, transaction txn, utility util, value val, variable var, vector vec, websocket ws, matrix matrices`
  .split(',')
  .map((row) => row.trim().split(/\s+/));
