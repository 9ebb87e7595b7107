import fs from 'node:fs';
import vm from 'node:vm';

/*
 * The build puts this in place of each large pack, and the pack beside it. Compiling is most of the
 * time that one takes to load, so what V8 has compiled is kept in a file next to the code. Node's
 * own compile cache is for a whole process, which an extension shares, and holds no function's body.
 */

/** By then the functions that start-up needs have been compiled. */
const KEEP_AFTER_MS = 5000;

const filename = __filename.replace(/\.js$/, '_code.js');
const cacheFile = `${filename}.${process.arch}-${process.versions.v8}.cache`;

/**
 * V8 does not check what it is given, and damage ends the process. So the file holds it twice:
 * comparing the halves is quicker than loading one of Node's modules that have a checksum.
 */
function readCache(): Buffer | undefined {
  try {
    const both = fs.readFileSync(cacheFile);
    const first = both.subarray(0, both.length >> 1);
    return first.length > 0 && first.equals(both.subarray(first.length)) ? first : undefined;
  } catch {
    return undefined;
  }
}

function keepCache(): void {
  process.off('exit', keepCache);
  const temporary = `${cacheFile}.${process.pid}.cache`;
  try {
    const compiled = script.createCachedData();
    fs.writeFileSync(temporary, Buffer.concat([compiled, compiled]), { flush: true });
    fs.renameSync(temporary, cacheFile);
  } catch {
    // Where it cannot be kept, the pack is compiled each time.
    fs.rm(temporary, { force: true }, () => undefined);
  }
}

const cachedData = readCache();
const source = `(function(module,require,__filename,__dirname){${fs.readFileSync(filename, 'utf8')}\n})`;
const script = new vm.Script(source, { filename, cachedData });
if (!cachedData || script.cachedDataRejected) {
  process.once('exit', keepCache);
  setTimeout(keepCache, KEEP_AFTER_MS).unref();
}
(script.runInThisContext() as (...scope: unknown[]) => void)(module, require, filename, __dirname);
