using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("NanoMpa.Board")]
[assembly: InternalsVisibleTo("NanoMpa.Sim")]
[assembly: InternalsVisibleTo("NanoMpa.Bench")]
[assembly: InternalsVisibleTo("nanompa")]
[assembly: InternalsVisibleTo("NanoMpa.Tests")]
[assembly: InternalsVisibleTo("NanoMpa.Benchmarks")]
[assembly: InternalsVisibleTo("NFUnitTest")]

#if NANOFRAMEWORK_1_0
[assembly: System.Reflection.AssemblyVersion("0.2.0.0")]
#endif
