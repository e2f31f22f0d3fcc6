using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("NanoMpa.Handset")]
[assembly: InternalsVisibleTo("NanoMpa.BaseStation")]
[assembly: InternalsVisibleTo("NanoMpa.Bench")]
[assembly: InternalsVisibleTo("nanompa")]
[assembly: InternalsVisibleTo("NanoMpa.Tests")]
[assembly: InternalsVisibleTo("NanoMpa.Benchmarks")]

#if NANOFRAMEWORK_1_0
[assembly: System.Reflection.AssemblyVersion("0.2.0.0")]
#endif
