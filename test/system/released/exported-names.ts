import ts from 'typescript';

/** The docs call the layout of these internal. */
const OPAQUE = new Set(['Config', 'SavedState']);
const DEEPEST = 3;
const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;

const isOursAndPublic = ({ valueDeclaration: declaration }: ts.Symbol) =>
  declaration === undefined ||
  (!declaration.getSourceFile().fileName.includes('node_modules') &&
    (ts.getCombinedModifierFlags(declaration) & HIDDEN) === 0);

/** Every export of the library, and the members of its types. Those of `ReceiverMessage` are the JSON of `decode`. */
export function exportedNames(): string[] {
  const program = ts.createProgram(['src/index.ts'], {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    types: [],
  });
  const checker = program.getTypeChecker();
  const exports = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile('src/index.ts')!)!)
    .map((symbol) => ({
      name: symbol.name,
      target: symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    }));

  function variantOf(type: ts.Type): string {
    const tag = type.getProperty('type') ?? type.getProperty('kind');
    const value = tag && checker.getTypeOfSymbol(tag);
    return value?.isStringLiteral() ? `<${value.value}>` : '';
  }

  function members(type: ts.Type, path: string, depth: number): string[] {
    if (type.isStringLiteral()) return depth === 0 ? [`${path} "${type.value}"`] : [];
    if (type.isUnion()) return type.types.flatMap((one) => members(one, path + variantOf(one), depth));
    if (checker.isArrayType(type))
      return members(checker.getTypeArguments(type as ts.TypeReference)[0]!, path, depth);
    const isRecord = (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) !== 0;
    const isOpaque = OPAQUE.has(type.getSymbol()?.name ?? '') || checker.isTupleType(type);
    if (!isRecord || isOpaque || depth === DEEPEST || (depth > 0 && type.isClass())) return [];
    return type
      .getProperties()
      .filter(isOursAndPublic)
      .flatMap((member) => [
        `${path} ${member.name}`,
        ...members(checker.getTypeOfSymbol(member), `${path}.${member.name}`, depth + 1),
      ]);
  }

  // These two are parts of `ReceiverMessage`.
  const isListedElsewhere = (name: string) => name === 'SentenceMessage' || name === 'BinaryMessage';
  return exports.flatMap(({ name, target }) => [
    `${target.flags & ts.SymbolFlags.Value ? 'exported-value' : 'exported-type'} ${name}`,
    ...(target.flags & ts.SymbolFlags.Type && !isListedElsewhere(name)
      ? members(checker.getDeclaredTypeOfSymbol(target), name, 0)
      : []),
  ]);
}
