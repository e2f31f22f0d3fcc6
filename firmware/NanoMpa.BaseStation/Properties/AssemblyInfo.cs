[assembly: System.Reflection.AssemblyVersion("0.2.0.0")]
