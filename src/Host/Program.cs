using PoissonPlatform.Host.CommandLine;

return new Root(args).Run();
