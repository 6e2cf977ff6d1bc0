//! Runs the program's function `run` on the board, or on the host when the whole workspace is built.

#[cfg(target_os = "none")]
#[allow(unused_imports, reason = "only one program prints")]
pub use cortex_m_semihosting::hprintln as println;
#[cfg(not(target_os = "none"))]
#[allow(unused_imports, reason = "only one program prints")]
pub use std::println;

#[cfg(target_os = "none")]
mod bare_metal {
    use cortex_m_semihosting::debug;

    fn exit(has_succeeded: bool) -> ! {
        loop {
            debug::exit(if has_succeeded { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
        }
    }

    #[cortex_m_rt::entry]
    fn main() -> ! {
        exit(crate::run().is_some())
    }

    #[panic_handler]
    fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
        exit(false)
    }
}
