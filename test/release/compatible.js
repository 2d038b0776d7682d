/**
 * Whether a user's program can tell a release's types from today's. Assignability alone will not
 * do: it passes a lost optional key, and fails any class with private members.
 */
import ts from 'typescript';

const { ModifierFlags, ObjectFlags, SignatureKind, SymbolFlags, TypeFlags } = ts;

const isOptional = (symbol) => Boolean(symbol.flags & SymbolFlags.Optional);
const isPublic = ({ valueDeclaration: node }) =>
  !node || !(ts.getCombinedModifierFlags(node) & ModifierFlags.NonPublicAccessibilityModifier);
const isObject = (type) => type.flags & (TypeFlags.Object | TypeFlags.Intersection);
const isWord = (type) => type.flags & TypeFlags.StringLike;
const membersOf = (type) => (type.isUnion() ? type.types : [type]);
const alike = (types, type) =>
  isObject(type) && types.some(isObject) ? types.filter(isObject) : types;
const fewest = (lists) => lists.reduce((a, b) => (b.length < a.length ? b : a));

/** A program gets these from the library, so it never has to supply their members. */
const isHandle = ({ symbol }) => symbol?.flags & SymbolFlags.Class || symbol?.name === 'Simulation';

/**
 * Gives a function from an export of the release, and today's of that name, to a list of faults.
 * What a program gives may gain optional keys, what it gets may gain any, and both may gain words.
 */
export function comparer(checker, isOfRelease) {
  const typeOf = (symbol) => checker.getTypeOfSymbol(symbol);
  const isForeign = ({ symbol, objectFlags }) =>
    objectFlags & (ObjectFlags.ClassOrInterface | ObjectFlags.Reference) &&
    !symbol?.declarations?.some(isOfRelease);
  const mappedType = (type, name) =>
    checker
      .getIndexInfosOfType(type)
      .find(({ keyType }) =>
        checker.isTypeAssignableTo(checker.getStringLiteralType(name), keyType),
      )?.type;
  const known = new Map();

  /** `isGiven` says that the value goes from the program to the library. */
  function compare(old, now, isGiven) {
    if (old === now) return [];
    const key = `${old.id} ${now.id} ${isGiven}`;
    if (!known.has(key)) {
      // A type that contains itself is taken to fit there.
      known.set(key, []);
      known.set(key, compareAnew(old, now, isGiven && !isHandle(old)));
    }
    return known.get(key);
  }

  const within = (name, faults) => faults.map((fault) => `${name}${fault}`);

  function compareAnew(old, now, isGiven) {
    const changed = [`: ${checker.typeToString(old)} is now ${checker.typeToString(now)}`];
    const fits = (from, to) => (checker.isTypeAssignableTo(from, to) ? [] : changed);
    const [olds, nows] = [old, now].map(membersOf);
    if (olds.length > 1 || nows.length > 1) {
      const isKept = (a) => fewest(alike(nows, a).map((b) => compare(a, b, isGiven)));
      const isKnown = (b) =>
        isWord(b) && olds.some(isWord)
          ? []
          : fewest(alike(olds, b).map((a) => compare(a, b, false)));
      return isGiven
        ? olds.flatMap(isKept)
        : [...olds.filter(isWord).flatMap(isKept), ...nows.flatMap(isKnown)];
    }
    if (now.flags & TypeFlags.Any) return changed;
    if (isWord(old) && isWord(now)) return fits(old, now);
    if (isObject(old) && isObject(now) && !isForeign(old)) return compareObjects(old, now, isGiven);
    if (old.target && old.target === now.target) {
      const [before, after] = [old, now].map((type) => checker.getTypeArguments(type));
      return before
        .slice(0, old.target.typeParameters?.length)
        .flatMap((type, k) => compare(type, after[k], isGiven));
    }
    return isGiven ? fits(old, now) : fits(now, old);
  }

  function compareObjects(old, now, isGiven) {
    const faults = [];
    for (const before of old.getProperties().filter(isPublic)) {
      const [name, after] = [before.name, now.getProperty(before.name)];
      // Members from three.js or the language are the same on both sides.
      if (before.declarations?.length && !before.declarations.some(isOfRelease)) continue;
      const type = after && isPublic(after) ? typeOf(after) : mappedType(now, name);
      if (!type) faults.push(`.${name} is gone`);
      else {
        // A mapping with open names may replace optional keys.
        const wanted = after ? typeOf(before) : checker.getNonNullableType(typeOf(before));
        faults.push(...within(`.${name}`, compare(wanted, type, isGiven)));
      }
    }
    for (const after of isGiven ? now.getProperties() : []) {
      const before = old.getProperty(after.name);
      if (!isOptional(after) && (!before || isOptional(before))) {
        faults.push(`.${after.name} is now required`);
      }
    }
    for (const { keyType, type } of checker.getIndexInfosOfType(old)) {
      const after = checker.getIndexInfosOfType(now).find((info) => info.keyType === keyType);
      faults.push(...within('[]', after ? compare(type, after.type, isGiven) : [' is gone']));
    }
    for (const kind of [SignatureKind.Call, SignatureKind.Construct]) {
      const signatures = (type) =>
        checker
          .getSignaturesOfType(type, kind)
          .filter(({ declaration }) => isPublic({ valueDeclaration: declaration }));
      for (const before of signatures(old)) {
        const tries = signatures(now).map((after) => compareCalls(before, after, isGiven));
        faults.push(...(tries.length > 0 ? fewest(tries) : ['() is gone']));
      }
    }
    return faults;
  }

  function compareCalls(old, now, isGiven) {
    if (!isGiven && now.minArgumentCount > old.minArgumentCount) return ['() needs more arguments'];
    const parameters = old.parameters.flatMap((before, k) => {
      const after = now.parameters[k];
      const faults = after ? compare(typeOf(before), typeOf(after), !isGiven) : [' is gone'];
      return within(`(${before.name})`, faults);
    });
    const isUnused = old.getReturnType().flags & TypeFlags.Void;
    const result = isUnused ? [] : compare(old.getReturnType(), now.getReturnType(), isGiven);
    return [...parameters, ...within('()', result)];
  }

  return (name, old, now) => {
    const faults = [];
    if (old.flags & SymbolFlags.Value) {
      if (now.flags & SymbolFlags.Value) faults.push(...compare(typeOf(old), typeOf(now), false));
      else faults.push(' is no longer a value');
    }
    if (old.flags & SymbolFlags.Type) {
      // The functions that take or give a type settle which way it goes. By itself, either will do.
      const [before, after] = [old, now].map((symbol) => checker.getDeclaredTypeOfSymbol(symbol));
      faults.push(...fewest([true, false].map((isGiven) => compare(before, after, isGiven))));
    }
    return within(name, [...new Set(faults)]);
  };
}
