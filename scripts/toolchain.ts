import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs'
import { homedir } from 'node:os'
import { delimiter, join } from 'node:path'
import { findOnPath, output, run } from './shell.ts'

const TARGET = 'wasm32-unknown-unknown'
const RUSTFLAGS = { CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS: '-Ctarget-feature=+simd128' }

export interface Toolchain {
  /** Runs a cargo command for wasm32, and gives the folder that holds its output. */
  cargo(command: 'rustc' | 'clippy', args: string[]): string
}

/** rustup's wasm32 target where it can be had; else Debian's compiler, which builds the standard library. */
export function wasmToolchain(): Toolchain {
  const sysroot = output('rustc', ['--print', 'sysroot'])
  if (!sysroot) stop('Rust was not found. Install it with rustup, then run this again.')
  const metadata =
    output('cargo', ['metadata', '--no-deps', '--format-version=1']) ?? stop('cargo cannot read Cargo.toml.')
  const { target_directory: folder } = JSON.parse(metadata) as { target_directory: string }
  const hasTarget = () => existsSync(join(sysroot, 'lib/rustlib', TARGET))
  const forced = process.env.TABLEMOCK_TOOLCHAIN === 'debian'
  if (!forced && !hasTarget()) output('rustup', ['target', 'add', TARGET], { timeout: 120_000 })
  if (forced || !hasTarget()) return debianToolchain(sysroot, join(folder, 'debian'))
  return {
    cargo(command, args) {
      run('cargo', [command, '--locked', '--target', TARGET, ...args], {
        env: { ...process.env, ...RUSTFLAGS },
      })
      return join(folder, TARGET)
    },
  }
}

function debianToolchain(sysroot: string, folder: string): Toolchain {
  const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'tablemock')
  const usr = join(cache, 'rust/usr')
  if (!existsSync(usr)) unpackDebianRust(cache)
  const hosts = join(sysroot, 'lib/rustlib')
  const linker = readdirSync(hosts)
    .map((host) => join(hosts, host, 'bin/rust-lld'))
    .find((path) => existsSync(path))
  const libraries = readdirSync(join(usr, 'lib')).filter((name) => name.includes('-linux-'))
  const env = {
    ...process.env,
    ...RUSTFLAGS,
    LD_LIBRARY_PATH: [...libraries, ''].map((name) => join(usr, 'lib', name)).join(delimiter),
    RUSTC: join(usr, 'bin/rustc'),
    RUSTC_BOOTSTRAP: '1',
    CARGO_TARGET_DIR: folder,
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER:
      linker ?? stop('This Rust has no rust-lld. Install Rust with rustup.'),
  }
  return {
    cargo(command, args) {
      const program = command === 'clippy' ? join(usr, 'bin/cargo-clippy') : 'cargo'
      run(program, [command, '--locked', '--target', TARGET, '-Zbuild-std=std,panic_abort', ...args], { env })
      return join(folder, TARGET)
    },
  }
}

/** Unpacks the packages into `cache`. Nothing is installed system-wide. */
function unpackDebianRust(cache: string): void {
  if (!findOnPath('apt-get')) stop(`The ${TARGET} target is missing. Run: rustup target add ${TARGET}`)
  console.error(`rustup has no ${TARGET} target here; unpacking Debian's Rust into ${cache}.`)
  if (process.getuid?.() === 0) run('apt-get', ['update', '-qq'])
  const dependency = (of: string, name: RegExp) =>
    output('apt-cache', ['depends', of])?.match(name)?.[0] ??
    stop(`apt does not know ${of}. Run apt-get update.`)
  const library = dependency('libstd-rust-web-dev', /libstd-rust-web-\d[\d.]*/)
  const llvm = dependency(library, /libllvm\d+/)
  mkdirSync(cache, { recursive: true })
  const scratch = mkdtempSync(join(cache, 'download-'))
  const packages = [
    'rustc-web',
    'rust-web-clippy',
    'rust-web-src',
    'libstd-rust-web-dev',
    library,
    llvm,
    'libz3-4',
  ]
  run('apt-get', ['download', '-qq', ...packages], { cwd: scratch })
  for (const file of readdirSync(scratch)) run('dpkg', ['-x', file, 'rust'], { cwd: scratch })
  // Moved last, so that an interrupted download is not taken for a toolchain.
  renameSync(join(scratch, 'rust'), join(cache, 'rust'))
  rmSync(scratch, { recursive: true })
}

function stop(message: string): never {
  console.error(message)
  process.exit(1)
}
